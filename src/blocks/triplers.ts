import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { rippleAdder, type Adder } from "./ripple.js";

/** y + 2y for a two's complement word, in two more bits. The lowest bit and the sign need no adder. */
export function triple(net: Builder, y: Bus, adder: Adder = rippleAdder): Bus {
  return [y[0], ...adder(net, y.slice(1), y.slice(0, -1)), y[y.length - 1]];
}

/** What a recoding cell does about its errors of ±2: nothing, halve them, or put them right. */
export const RECODING_FIXES = ["none", "comp", "recover"] as const;

export type RecodingFix = (typeof RECODING_FIXES)[number];

/** Two positions of y + 2y, from a carry and three neighbouring bits of y: about c + l + 3m + 2h (Jiang et al.). */
export function recodingCell(net: Builder, [c, l, m, h]: Bus, fix: RecodingFix): Record<"s0" | "s1" | "cout", Wire> {
  const s0 = net.xor(m, l, c);
  const wrong = net.and(net.xor(m, l), net.xor(m, c));
  if (fix === "recover") return { s0, s1: net.xor(h, wrong), cout: net.mux(wrong, h, m) };
  return { s0: fix === "comp" ? net.xor(s0, wrong) : s0, s1: h, cout: m };
}

/** About 3y: recoding cells give bits 1 to `k`, and a ripple-carry adder the rest. Only the top cell has the `fix`. */
export function approximateTriple(net: Builder, y: Bus, k: number, fix: RecodingFix): Bus {
  let carry = net.zero;
  const low = range(k / 2).flatMap((cell) => {
    const end = 2 * cell + 2;
    const { s0, s1, cout } = recodingCell(net, [carry, ...y.slice(end - 2, end + 1)], end === k ? fix : "none");
    net.chainCells.push("ara2");
    carry = cout;
    return [s0, s1];
  });
  return triple(net, y, (_, a, b) => [...low, ...rippleAdder(net, a.slice(k), b.slice(k), carry)]);
}
