import type { Definition } from "../definition.js";
import { espositoCell } from "./esposito.js";
import { momeniCells } from "./momeni.js";
import { venkatachalamCells } from "./venkatachalam.js";

export const cells: readonly Definition[] = [...momeniCells, espositoCell, ...venkatachalamCells];
