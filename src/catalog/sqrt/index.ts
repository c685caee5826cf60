import type { Definition } from "../definition.js";
import { aasr } from "./aasr.js";
import { axsr, esrr } from "./arrays.js";

export const squareRoots: readonly Definition[] = [esrr, axsr, aasr];
