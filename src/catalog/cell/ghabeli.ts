import { cellCircuit, exactCompressor, numberedPins, SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import { range } from "../../support/arrays.js";
import { asDescribedIn, GHABELI_FLOAT, GHABELI_MAC } from "../citations.js";
import { define } from "../definition.js";
import { choice, flag } from "../parameters.js";
import { cellDesign } from "./cell-design.js";

/** An exact `inputs`:2 compressor of full adders, which take the bits in the order in which they are ready. */
function wideCompressor(inputs: number): Cell {
  const couts = numberedPins(inputs - 3, "cout");
  return {
    name: `exact${inputs}2`,
    pins: [...numberedPins(inputs), ...numberedPins(inputs - 3, "cin")],
    outputs: { ...SUM_AND_CARRY, ...Object.fromEntries(couts.map((name) => [name, 2])) },
    equations(net, pins) {
      const [bits, cins] = [pins.slice(0, inputs), pins.slice(inputs)];
      const carries = range(inputs - 3).map((index) => {
        const { sum, carry } = net.fullAdder(bits[0], bits[1], bits[2]);
        bits.splice(0, 3);
        bits.push(sum, cins[index]);
        return [couts[index], carry] as const;
      });
      return { ...net.fullAdder(bits[0], bits[1], bits[2]), ...Object.fromEntries(carries) };
    },
  };
}

const exact52 = wideCompressor(5);
export const exact62 = wideCompressor(6);

export const modified52: Cell = {
  ...exact52,
  name: "modified52",
  pins: [...numberedPins(6), "cin1", "cin2"],
  equations: (net, pins) => exact52.equations(net, [net.or(pins[0], pins[5]), ...pins.slice(1, 5), ...pins.slice(6)]),
};

export const muxCompressor: Cell = {
  ...exactCompressor,
  name: "exact42-mux",
  equations(net, [x1, x2, x3, x4, cin]) {
    const upper = net.xor(x3, x4);
    const odd = net.xor(net.xor(x1, x2), upper);
    return { sum: net.xor(odd, cin), carry: net.mux(odd, cin, x1), cout: net.mux(upper, x2, x4) };
  },
};

export const vls42: Cell = {
  ...exactCompressor,
  name: "vls42",
  equations(net, pins) {
    const [slow, fast] = [muxCompressor.equations(net, pins), net.halfAdder(pins[0], pins[1])];
    const select = net.or(...pins.slice(2));
    return { ...slow, sum: net.mux(select, slow.sum, fast.sum), carry: net.mux(select, slow.carry, fast.carry) };
  },
};

export const haLee = (hasFlag: boolean, sum: "fitted" | "printed" = "fitted"): Cell => ({
  name: "ha-lee",
  pins: numberedPins(4),
  outputs: { ...SUM_AND_CARRY, ...(hasFlag && { flag: 1 }) },
  equations: (net, [x1, x2, x3, x4]) => ({
    ...net.fullAdder(x1, x2, net.or(x3, x4)),
    ...(sum === "printed" && { sum: net.xor(x1, x2, x3, x4) }),
    flag: net.and(x3, x4),
  }),
});

const WIRING = "The paper's figure is lost, and this wiring of full adders is one that fits its text.";

export const ghabeliCells = [
  ...[exact52, exact62].map((cell, index) =>
    cellDesign(cell, {
      title: `${5 + index}:2 compressor (exact)`,
      citation: GHABELI_FLOAT,
      fidelity: "reconstruction",
      note: WIRING,
    }),
  ),
  cellDesign(modified52, {
    title: "5:2 compressor for six bits, of which the first and the last are never both 1",
    citation: GHABELI_FLOAT,
    fidelity: "reconstruction",
    note: `${WIRING} An OR gate joins x1 and x6.`,
  }),
  cellDesign(muxCompressor, {
    title: "4:2 compressor of XORs and multiplexers (exact)",
    citation: GHABELI_MAC,
    fidelity: "reproduced",
    note: "The printed Eq. 2 lacks a complement, which is restored.",
  }),
  cellDesign(vls42, {
    title: "Speculative 4:2 compressor, with a half adder as its short path (exact)",
    citation: GHABELI_MAC,
    fidelity: "reproduced",
    note: "On its own it selects by x3, x4 and cin. In a MAC, two bits of b select for a whole row of cells.",
  }),
  define({
    id: "cell/ha-lee",
    title: "Ha and Lee's 4:2 counter, which counts x3 and x4 as one",
    citation: asDescribedIn(
      GHABELI_MAC,
      'M. Ha and S. Lee, "Multipliers with Approximate 4-2 Compressors and Error Recovery Modules", IEEE Embedded Systems Letters 10(1), 2018',
    ),
    fidelity: "reproduced",
    note: "The printed sum, the parity of all four inputs, errs by 2 on two patterns, which the flag cannot repair. The default is the sum that fits the other equations.",
    parameters: {
      sum: choice("the equation of the sum", ["fitted", "printed"]),
      flag: flag("add the error flag, x3·x4, as an output that counts"),
    },
    build: ({ sum, flag }) => cellCircuit(haLee(flag, sum)),
  }),
];
