import type { Definition } from "../definition.js";
import { akbariCells } from "./akbari.js";
import { ara2 } from "./ara2.js";
import { espositoCell } from "./esposito.js";
import { exactCells } from "./exact.js";
import { fullAdderCells } from "./full-adders.js";
import { ghabeliCells } from "./ghabeli.js";
import { guoCells } from "./guo.js";
import { iolbCell } from "./iolb.js";
import { kongCell } from "./kong.js";
import { linCell } from "./lin.js";
import { maCells } from "./ma.js";
import { marimuthuCell } from "./marimuthu.js";
import { moaiyeriCells } from "./moaiyeri.js";
import { momeniCells } from "./momeni.js";
import { signFocusedCells } from "./sign-focused.js";
import { strolloCell } from "./strollo.js";
import { subtractorCells } from "./subtractors.js";
import { userCell } from "./table.js";
import { venkatachalamCells } from "./venkatachalam.js";
import { yangCells } from "./yang.js";

export const cells: readonly Definition[] = [
  ...exactCells,
  userCell,
  ...momeniCells,
  espositoCell,
  ...venkatachalamCells,
  linCell,
  ...yangCells,
  ...akbariCells,
  ...moaiyeriCells,
  strolloCell,
  kongCell,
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
