import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { orWords } from "./bitwise.js";
import { shiftUp } from "./bus.js";
import type { Adder } from "./ripple.js";

/** The `k` low bits are ORed, and only the top pair of them can carry into the `upper` adder (Mahdiani et al.). */
export function lowerOrAdder(net: Builder, a: Bus, b: Bus, k: number, upper: Adder): Bus {
  const carry = k > 0 ? net.and(a[k - 1], b[k - 1]) : net.zero;
  return [...orWords(net, [a.slice(0, k), b.slice(0, k)]), ...upper(net, a.slice(k), b.slice(k), carry)];
}

/** The `k` low bits of the sum are 0, and nothing carries into the `upper` adder. */
export function truncatedAdder(net: Builder, a: Bus, b: Bus, k: number, upper: Adder): Bus {
  return shiftUp(upper(net, a.slice(k), b.slice(k)), k);
}
