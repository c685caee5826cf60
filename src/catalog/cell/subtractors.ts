import { exactSubtractor, type Subtractor } from "../../blocks/subtractor-arrays.js";
import { surveyed } from "../citations.js";
import { define } from "../definition.js";
import { weightedCell } from "./bit-ports.js";

export const CHEN_RESTORING = surveyed(
  'L. Chen, J. Han, W. Liu and F. Lombardi, "On the Design of Approximate Restoring Dividers for Error-Tolerant Applications", IEEE Trans. Computers 65(8), 2016',
);

const axsc1: Subtractor = {
  name: "axsc1",
  equations(net, x, y, borrowIn) {
    const differ = net.xor(x, y);
    return { difference: net.or(differ, borrowIn), borrow: net.mux(differ, y, borrowIn) };
  },
};

const axsc2: Subtractor = {
  name: "axsc2",
  equations(net, x, y, borrowIn) {
    const difference = net.xor(x, y, borrowIn);
    return { difference, borrow: difference };
  },
};

const axsc3: Subtractor = {
  name: "axsc3",
  equations(net, x, y, borrowIn) {
    const borrow = net.mux(net.xor(x, y), y, borrowIn);
    return { difference: borrow, borrow };
  },
};

/** By the number that a spec string gives them. */
export const APPROXIMATE_SUBTRACTORS: Readonly<Record<string, Subtractor>> = { "1": axsc1, "2": axsc2, "3": axsc3 };

export const subtractorCells = (
  [
    [exactSubtractor, "Full subtractor (exact)"],
    [axsc1, "Subtractor with an OR gate for its difference"],
    [axsc2, "Subtractor that gives its difference as its borrow"],
    [axsc3, "Subtractor that gives its borrow as its difference"],
  ] as const
).map(([cell, title]) =>
  define({
    id: `cell/${cell.name}`,
    title,
    citation: CHEN_RESTORING,
    fidelity: "reproduced",
    parameters: {},
    build: () =>
      weightedCell({ x: 1, y: -1, bin: -1 }, { difference: 1, borrow: -2 }, (net, [x, y, bin]) =>
        cell.equations(net, x, y, bin),
      ),
  }),
);
