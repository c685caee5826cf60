// `inexact/worker`: all worker scripts as one file, for a page that may not start a worker from a string.
import { configure } from "./support/configuration.js";

// An explorer may start workers of its own.
configure({ workerUrl: location.href });
if (self.name === "explorer") void import("./analysis/explore/worker.js");
else if (self.name === "searcher") void import("./search/walks/worker.js");
else void import("./engine/worker.js");
