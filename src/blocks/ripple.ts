import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { resize } from "./bus.js";

/** Adds two unsigned words and a carry. The sum has one bit more than the longer word. */
export type Adder = (net: Builder, a: Bus, b: Bus, carryIn?: Wire) => Bus;

/** A chain of full adders. */
export const rippleAdder: Adder = (net, a, b, carryIn = net.zero) => {
  let carry = carryIn;
  const sums = range(Math.max(a.length, b.length)).map((bit) => {
    const cell = net.fullAdder(a[bit] ?? net.zero, b[bit] ?? net.zero, carry);
    carry = cell.carry;
    return cell.sum;
  });
  return [...sums, carry];
};

/** a − b modulo 2^`width`, for unsigned words: a + NOT b + 1. */
export function subtractWords(net: Builder, a: Bus, b: Bus, width: number, adder: Adder = rippleAdder): Bus {
  const complement = resize(b, width).map((wire) => net.not(wire));
  return adder(net, resize(a, width), complement, net.one).slice(0, width);
}
