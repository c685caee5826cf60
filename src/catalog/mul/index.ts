import type { Definition } from "../definition.js";
import { drum } from "./drum.js";
import { am1, am2, tam1, tam2 } from "./error-recovery.js";
import { mitchell } from "./mitchell.js";
import { roba } from "./roba.js";

export const multipliers: readonly Definition[] = [am1, am2, tam1, tam2, drum, mitchell, roba];
