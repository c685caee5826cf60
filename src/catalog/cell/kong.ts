import { cellCircuit } from "../../blocks/cell.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { fourToTwo } from "./cell-design.js";

const twoOrMore = (net: Builder, [x1, x2, x3, x4]: Bus): Wire =>
  net.and(net.or(x1, x2, net.and(x3, x4)), net.or(x3, x4, net.and(x1, x2)));

const SUMS: readonly ((net: Builder, pins: Bus) => Wire)[] = [
  (net, pins) => net.or(net.xor(...pins), net.and(...pins)),
  (net, pins) => net.xor(...pins),
  (net, [x1, x2, x3, x4]) => net.mux(net.xor(x1, x2), net.xnor(x3, x4), net.or(x3, x4)),
];

export const KONG_COMPRESSORS = SUMS.map((sum, index) =>
  fourToTwo(`kong${index + 1}`, (net, pins) => ({ sum: sum(net, pins), carry: twoOrMore(net, pins) })),
);

export const kongCell = define({
  id: "cell/kong",
  title: "Kong and Li's 4:2 compressors of high accuracy",
  citation:
    'T. Kong and S. Li, "Design and Analysis of Approximate 4-2 Compressors for High-Accuracy Multipliers", IEEE Trans. VLSI Systems 29(10), 2021',
  fidelity: "reconstruction",
  note: "The functions of yang1, lin42 and yang2 from other gates. Gates and numbering are a third party's; some call the third Kong2.",
  parameters: { variant: choice("the compressor", [1, 2, 3]) },
  build: ({ variant }) => cellCircuit(KONG_COMPRESSORS[variant - 1]),
});
