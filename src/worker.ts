// `inexact/worker`: both worker scripts as one file, for a page that may not start a worker from a string.
import { configure } from "./support/configuration.js";

// An explorer may start workers of its own.
configure({ workerUrl: location.href });
void (self.name === "explorer" ? import("./analysis/explore/worker.js") : import("./engine/worker.js"));
