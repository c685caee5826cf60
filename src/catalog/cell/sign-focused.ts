import { cellCircuit, SUM_AND_CARRY, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import { KRISHNA } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";

/** A cell that counts its pins and the constant 1 of its column. Pin `a` is meant for an inverted product. */
const signFocused = (inputs: number, kind: string, equations: Cell["equations"]): Cell => ({
  name: `sf${inputs}-${kind}`,
  pins: ["a", "b", "c", "d"].slice(0, inputs),
  outputs: kind === "exact" ? SUM_CARRY_AND_COUT : SUM_AND_CARRY,
  constant: 1,
  equations,
});

export const THREE_INPUT_CELLS = {
  krishna: signFocused(3, "krishna", (net, [a, b, c]) => ({ sum: net.or(net.not(a), b, c), carry: net.or(a, b, c) })),
  exact: signFocused(3, "exact", (net, pins) => ({
    sum: net.xnor(...pins),
    carry: net.or(...pins),
    cout: net.and(...pins),
  })),
  esposito: signFocused(3, "esposito", (net, pins) => ({ sum: net.nor(...pins), carry: net.or(...pins) })),
  guo: signFocused(3, "guo", (net, [a, b, c]) => ({
    sum: net.or(net.not(a), net.xor(b, c)),
    carry: net.or(a, net.and(b, c)),
  })),
  strollo: signFocused(3, "strollo", (net, [, b, c]) => ({ sum: net.xnor(b, c), carry: net.or(b, c) })),
  du24: signFocused(3, "du24", (net, [a, b, c]) => ({ sum: net.or(net.not(a), net.xor(b, c)), carry: net.one })),
  du22: signFocused(3, "du22", (net, [a, b, c]) => ({ sum: net.and(a, net.or(b, c)), carry: net.one })),
};

export const FOUR_INPUT_CELLS = {
  sat: signFocused(4, "sat", (net, [a, b, c, d]) => {
    const twoOrMore = net.or(net.and(a, b), net.and(c, d), net.and(net.or(a, b), net.or(c, d)));
    const any = net.or(a, b, c, d);
    return { sum: net.or(net.not(any), twoOrMore), carry: any };
  }),
  exact: signFocused(4, "exact", (net, [a, b, c, d]) => ({
    sum: net.xnor(a, b, c, d),
    carry: net.or(a, b, c, d),
    cout: net.or(net.and(a, b, net.or(c, d)), net.and(c, d, net.or(a, b))),
  })),
};

export const signFocusedCells = [
  define({
    id: "cell/sf3",
    title: "Sign-focused compressors of a + b + c + 1",
    citation: KRISHNA,
    fidelity: "reproduced",
    note: "The paper feeds pin a an inverted product, which is 1 with probability 3/4. The gates are derived from its tables.",
    parameters: { kind: named("the paper's own cell, the exact one, or one that it compares", THREE_INPUT_CELLS) },
    build: ({ kind }) => cellCircuit(kind),
  }),
  define({
    id: "cell/sf4",
    title: "Sign-focused compressors of a + b + c + d + 1",
    citation: KRISHNA,
    fidelity: "reconstruction",
    note: "The paper's table could not be recovered. The cell that saturates at 3 is the most accurate that fits its text.",
    parameters: { kind: named("the saturating cell or the exact one", FOUR_INPUT_CELLS) },
    build: ({ kind }) => cellCircuit(kind),
  }),
];
