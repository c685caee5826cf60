import type { Definition } from "../definition.js";
import { merged, merged42 } from "./merged.js";
import { speculative } from "./speculative.js";

export const accumulators: readonly Definition[] = [merged, merged42, speculative];
