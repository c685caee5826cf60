// `inexact/worker`: all worker scripts as one file, for a page that may not start a worker from a string.
import { configure } from "./support/configuration.js";

// An explorer may start workers of its own.
configure({ workerUrl: location.href });

const SCRIPTS: Record<string, () => Promise<unknown>> = {
  worker: () => import("./engine/worker.js"),
  explorer: () => import("./analysis/explore/worker.js"),
  searcher: () => import("./search/walks/worker.js"),
  network: () => import("./networks/run/worker.js"),
};
void (SCRIPTS[self.name] ?? SCRIPTS.worker)();
