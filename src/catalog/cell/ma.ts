import { fullAdder, SUM_AND_CARRY, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { MA } from "../citations.js";
import { cellDesign } from "./cell-design.js";

/** What the cells are made of. Terms that a cell does not use are dropped with the other unused gates. */
interface Terms {
  /** A ⊕ B */
  readonly x: Wire;
  /** C ⊕ D */
  readonly y: Wire;
  readonly oneInEachPair: Wire;
  readonly wholePair: Wire;
  readonly twoOrMore: Wire;
  readonly all: Wire;
}

function termsOf(net: Builder, [a, b, c, d]: Bus): Terms {
  const oneInEachPair = net.and(net.or(a, b), net.or(c, d));
  const wholePair = net.or(net.and(a, b), net.and(c, d));
  const twoOrMore = net.or(oneInEachPair, wholePair);
  return { x: net.xor(a, b), y: net.xor(c, d), oneInEachPair, wholePair, twoOrMore, all: net.and(a, b, c, d) };
}

const PINS = ["a", "b", "c", "d"];

const compressor = (name: string, outputs: (net: Builder, terms: Terms) => { sum: Wire; carry: Wire }): Cell => ({
  name: `ma-${name}`,
  pins: PINS,
  outputs: SUM_AND_CARRY,
  equations: (net, pins) => outputs(net, termsOf(net, pins)),
});

/** The letter grades the accuracy: high, medium or low. */
export const MA_COMPRESSORS = {
  h1: compressor("h1", (net, { x, y, twoOrMore }) => ({ sum: net.xor(x, y), carry: twoOrMore })),
  h2: compressor("h2", (net, { x, y, twoOrMore, all }) => ({
    sum: net.xor(x, y),
    carry: net.and(twoOrMore, net.not(all)),
  })),
  m1: compressor("m1", (net, { x, y, twoOrMore }) => ({ sum: net.nand(x, y), carry: twoOrMore })),
  m2: compressor("m2", (net, { x, y, oneInEachPair }) => ({ sum: net.nand(x, y), carry: oneInEachPair })),
  l1: compressor("l1", (net, { x, y, twoOrMore }) => ({ sum: net.and(x, net.not(y)), carry: twoOrMore })),
  l2: compressor("l2", (net, { x, y, twoOrMore }) => ({ sum: net.and(net.not(x), y), carry: twoOrMore })),
  l3: compressor("l3", (net, { x, y, twoOrMore }) => ({ sum: net.or(x, y), carry: twoOrMore })),
};

export const maExact53: Cell = {
  name: "ma-exact53",
  pins: [...PINS, "cin"],
  outputs: SUM_CARRY_AND_COUT,
  equations(net, pins) {
    const { x, y, oneInEachPair, wholePair } = termsOf(net, pins);
    const [odd, cin] = [net.xor(x, y), pins[4]];
    return { sum: net.xor(odd, cin), carry: net.mux(odd, cin, wholePair), cout: oneInEachPair };
  },
};

const GRADES: Record<string, string> = { h: "high", m: "medium", l: "low" };
const source = { citation: MA, fidelity: "reproduced" } as const;

export const maCells = [
  ...Object.entries(MA_COMPRESSORS).map(([name, cell]) =>
    cellDesign(cell, { title: `Ma's 4:2 compressor ${name[1]} of ${GRADES[name[0]]} accuracy`, ...source }),
  ),
  cellDesign({ ...fullAdder, name: "ma-fa", pins: PINS.slice(0, 3) }, { title: "Ma's full adder (exact)", ...source }),
  cellDesign(maExact53, { title: "Ma's 5:3 compressor (exact)", ...source }),
];
