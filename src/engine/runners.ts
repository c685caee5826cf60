import { runMap } from "./scoring/error-map.js";
import { runManySweeps, SWEEP_RUNNERS } from "./sweeps/many.js";

/** The engine's kinds of job. The worker's script holds these and what they import. */
export const RUNNERS = {
  ...SWEEP_RUNNERS,
  many: runManySweeps,
  map: runMap,
};
