import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { SECOND_HAND } from "../citations.js";
import { cellDesign, fourToTwo } from "./cell-design.js";

const YANG =
  'Z. Yang, J. Han and F. Lombardi, "Approximate Compressors for Error-Resilient Multiplier Design", DFTS 2015';

const twoOrMore = (net: Builder, [x1, x2, x3, x4]: Bus): Wire =>
  net.or(net.and(x1, x2), net.and(x3, x4), net.and(net.or(x1, x2), net.or(x3, x4)));

/** The parity, if x3 and x4 are counted as one. */
const mergedParity = (net: Builder, [x1, x2, x3, x4]: Bus): Wire => net.xor(x1, x2, net.or(x3, x4));

export const YANG_COMPRESSORS = [
  fourToTwo("yang1", (net, pins) => ({ sum: net.or(net.xor(...pins), net.and(...pins)), carry: twoOrMore(net, pins) })),
  fourToTwo("yang2", (net, pins) => ({
    sum: net.or(mergedParity(net, pins), net.and(pins[2], pins[3])),
    carry: twoOrMore(net, pins),
  })),
  fourToTwo("yang3", (net, pins) => ({ sum: mergedParity(net, pins), carry: twoOrMore(net, pins) })),
];

export const yangCells = YANG_COMPRESSORS.map((cell, index) =>
  cellDesign(cell, {
    title: `Yang's 4:2 compressor ${index + 1}, which errs on ${["one row", "two rows", "four rows"][index]}`,
    citation: YANG,
    fidelity: "reproduced",
    note: SECOND_HAND,
  }),
);
