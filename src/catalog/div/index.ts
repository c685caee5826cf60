import type { Definition } from "../definition.js";
import { axdnr, axdr, exdr } from "./arrays.js";
import { aaxd, daxd } from "./dynamic.js";
import { mitchell } from "./mitchell.js";
import { seerad } from "./seerad.js";

export const dividers: readonly Definition[] = [exdr, axdr, axdnr, aaxd, daxd, seerad, mitchell];
