import type { Definition } from "../definition.js";
import { akbariCell } from "./akbari.js";
import { ara2 } from "./ara2.js";
import { espositoCell } from "./esposito.js";
import { exactCells } from "./exact.js";
import { fullAdderCells } from "./full-adders.js";
import { ghabeliCells } from "./ghabeli.js";
import { guoCells } from "./guo.js";
import { iolbCell } from "./iolb.js";
import { linCell } from "./lin.js";
import { maCells } from "./ma.js";
import { marimuthuCell } from "./marimuthu.js";
import { momeniCells } from "./momeni.js";
import { signFocusedCells } from "./sign-focused.js";
import { subtractorCells } from "./subtractors.js";
import { userCell } from "./table.js";
import { venkatachalamCells } from "./venkatachalam.js";

export const cells: readonly Definition[] = [
  ...exactCells,
  userCell,
  ...momeniCells,
  espositoCell,
  ...venkatachalamCells,
  linCell,
  akbariCell,
  marimuthuCell,
  ...maCells,
  ...signFocusedCells,
  ...guoCells,
  ...fullAdderCells,
  ara2,
  ...subtractorCells,
  ...ghabeliCells,
  iolbCell,
];
