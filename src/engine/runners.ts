import { runMap } from "./scoring/error-map.js";
import { runSupportSweep } from "./inputs/equal-weights.js";
import { runManySweeps, SWEEP_RUNNERS } from "./sweeps/many.js";
import { runWeightedTiledSweep } from "./sweeps/tiled.js";
import { runWeighted } from "./weighted/job.js";

/** The engine's kinds of job. The worker's script holds these and what they import. */
export const RUNNERS = {
  ...SWEEP_RUNNERS,
  many: runManySweeps,
  map: runMap,
  support: runSupportSweep,
  weighted: runWeighted,
  weightedTiled: runWeightedTiledSweep,
};
