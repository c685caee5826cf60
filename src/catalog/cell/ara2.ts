import { RECODING_FIXES, recodingCell } from "../../blocks/triplers.js";
import { JIANG_RADIX_8 } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { weightedCell } from "./bit-ports.js";

export const ara2 = define({
  id: "cell/ara2",
  title: "Two-bit adder for y + 2y",
  citation: JIANG_RADIX_8,
  fidelity: "reproduced",
  note: "Its pins are a carry c and three neighbouring bits of y, from low to high l, m and h.",
  parameters: { fix: choice("whether its errors of ±2 stay, are halved or are put right", RECODING_FIXES) },
  build: ({ fix }) =>
    weightedCell({ c: 1, l: 1, m: 3, h: 2 }, { s0: 1, s1: 2, cout: 4 }, (net, pins) => recodingCell(net, pins, fix)),
});
