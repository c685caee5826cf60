import type { Operator } from "../plan/node.js";
import { ELEMENTWISE } from "./elementwise.js";
import { MOVEMENTS } from "./movements.js";
import { PRODUCTS } from "./products.js";
import { QLINEAR } from "./qlinear.js";
import { QUANTIZERS } from "./quantize.js";
import { REDUCTIONS } from "./reductions.js";

/** Every operator that can be run, by its name in ONNX. docs/networks.md lists them. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  ...QUANTIZERS,
  ...PRODUCTS,
  ...ELEMENTWISE,
  ...REDUCTIONS,
  ...MOVEMENTS,
  ...QLINEAR,
};
