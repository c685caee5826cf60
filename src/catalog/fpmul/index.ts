import type { Definition } from "../definition.js";
import { exact, multiPath, singlePath } from "./ghabeli.js";

export const floatMultipliers: readonly Definition[] = [exact, multiPath, singlePath];
