import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { dadda } from "./column-reductions.js";
import { BitMatrix } from "./matrix.js";
import { andProducts } from "./partial-products.js";
import type { Adder } from "./ripple.js";

/** The sum of unsigned words modulo 2^`width`, by a Dadda tree. */
export function sumWords(net: Builder, words: readonly Bus[], width: number, adder?: Adder): Bus {
  return BitMatrix.fromRows(net, words, width).reduce(dadda).add(adder);
}

/** The whole product of unsigned words, by a Dadda tree. */
export function multiplyWords(net: Builder, a: Bus, b: Bus, adder?: Adder): Bus {
  return andProducts(net, a, b).reduce(dadda).add(adder);
}

/** The product of unsigned words modulo 2^`width`, from those columns alone. */
export function lowProduct(net: Builder, a: Bus, b: Bus, width: number): Bus {
  return BitMatrix.fromRows(net, andProducts(net, a, b).rows, width)
    .reduce(dadda)
    .add();
}
