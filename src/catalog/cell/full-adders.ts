import { SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import type { Builder, SumAndCarry } from "../../circuit/builder.js";
import type { Wire } from "../../circuit/netlist.js";
import { surveyed } from "../citations.js";
import { cellDesign } from "./cell-design.js";

type Equations = (net: Builder, a: Wire, b: Wire, c: Wire) => SumAndCarry;

const sumAgainst = (net: Builder, carry: Wire): SumAndCarry => ({ sum: net.not(carry), carry });

const MIRROR_ADDERS: Record<string, Equations> = {
  ama1: (net, a, b, c) => ({ sum: net.and(c, net.xnor(a, b)), carry: net.or(b, net.and(a, c)) }),
  ama2: (net, a, b, c) => sumAgainst(net, net.majority(a, b, c)),
  ama3: (net, a, b, c) => sumAgainst(net, net.or(b, net.and(a, c))),
  ama4: (net, a, b, c) => ({ sum: net.and(c, net.or(net.not(a), b)), carry: a }),
  ama5: (_, a, b) => ({ sum: b, carry: a }),
};

// The carry passes through the multiplexer that the XOR gate steers.
const XOR_ADDERS: Record<string, Equations> = {
  axa1: (net, a, b, c) => ({ sum: c, carry: net.mux(net.xor(a, b), net.not(c), a) }),
  axa2: (net, a, b, c) => ({ sum: net.xnor(a, b), carry: net.mux(net.xnor(a, b), a, c) }),
  axa3: (net, a, b, c) => ({ sum: net.and(c, net.xnor(a, b)), carry: net.mux(net.xnor(a, b), a, c) }),
};

export const GUPTA = surveyed(
  'V. Gupta, D. Mohapatra, A. Raghunathan and K. Roy, "Low-Power Digital Signal Processing Using Approximate Adders", IEEE Trans. CAD 32(1), 2013',
);

const YANG = surveyed(
  'Z. Yang, A. Jain, J. Liang, J. Han and F. Lombardi, "Approximate XOR/XNOR-Based Adders for Inexact Computing", IEEE-NANO 2013',
);

export const FULL_ADDERS: Readonly<Record<string, Cell>> = Object.fromEntries(
  Object.entries({ ...MIRROR_ADDERS, ...XOR_ADDERS }).map(([name, equations]): [string, Cell] => [
    name,
    { name, pins: ["a", "b", "c"], outputs: SUM_AND_CARRY, equations: (net, [a, b, c]) => equations(net, a, b, c) },
  ]),
);

export const fullAdderCells = Object.values(FULL_ADDERS).map((cell) =>
  cellDesign(cell, {
    title: `Approximate ${cell.name in MIRROR_ADDERS ? "mirror" : "XOR/XNOR"} adder ${cell.name.slice(-1)}`,
    citation: cell.name in MIRROR_ADDERS ? GUPTA : YANG,
    fidelity: "reconstruction",
    note: "The logic function as public models have it, in gates. The original saves transistors, which gates do not show.",
  }),
);
