import type { Definition } from "../definition.js";
import { awt } from "./awt.js";
import { tree } from "./tree.js";

export const sums: readonly Definition[] = [tree, awt];
