import { orWords } from "../../blocks/bitwise.js";
import { muxBus, resize, shiftUp } from "../../blocks/bus.js";
import { cellRow, productRows } from "../../blocks/cell-rows.js";
import type { Cell } from "../../blocks/cell.js";
import { exactFloatProduct, exactSignificands, floatProduct } from "../../blocks/float-product.js";
import { fractionOf, significandProduct } from "../../blocks/float-product.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit, type CircuitGenerator } from "../../circuit/circuit.js";
import { BINARY16, BINARY32, floatWidth, type FloatFormat } from "../../circuit/float-format.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { zip } from "../../support/arrays.js";
import { exact62, modified52 } from "../cell/ghabeli.js";
import { GHABELI_FLOAT } from "../citations.js";
import { define } from "../definition.js";
import { finalAdder } from "../mul/tree-parameters.js";
import { choice, named } from "../parameters.js";
import { speculationPorts } from "../speculation-ports.js";

/** The short path takes the fraction's bits from this one up. */
const SHORT_FROM = 17;

const SPECIAL_VALUES =
  "The paper leaves special values open: here subnormals count as zero, underflow gives zero and overflow gives infinity.";

function floatMultiplier(float: FloatFormat, generate: CircuitGenerator): Circuit {
  return buildCircuit({ inputs: ["a", "b"].map((name) => ({ name, width: floatWidth(float) })), float }, generate);
}

/** The six top rows of x · y, compressed to two. */
function shortRows(net: Builder, x: Bus, y: Bus, compressor: Cell): Bus[] {
  const rows = productRows(net, x, y).map((row) => resize(row, row.length + 2));
  return cellRow(net, compressor, rows.slice(SHORT_FROM));
}

function isShort(net: Builder, fraction: Bus, compressor: Cell): Wire {
  const collides = compressor === modified52 ? net.and(fraction[SHORT_FROM], fraction.at(-1)!) : net.zero;
  return net.nor(...fraction.slice(0, SHORT_FROM), collides);
}

const adder = finalAdder("brent-kung");

const parameters = {
  width: choice("bits of each operand", [32]),
  comp: named("the compressor of the six short rows", { "5-2": modified52, "6-2": exact62 }),
  adder,
};

export const exact = define({
  id: "fpmul/exact",
  title: "Conventional floating-point multiplier",
  citation: GHABELI_FLOAT,
  fidelity: "reproduced",
  note: `The paper's baseline is binary32, and truncates. ${SPECIAL_VALUES}`,
  parameters: {
    width: choice("bits of each operand: binary32 or binary16", [32, 16]),
    round: named("how the result is rounded", { trunc: "truncated", nearest: "nearest" } as const),
    adder,
  },
  build({ width, round, adder }) {
    const format = width === 32 ? BINARY32 : BINARY16;
    return floatMultiplier(format, (net, a, b) => exactFloatProduct(net, format, [a, b], { rounding: round, adder }));
  },
});

export const multiPath = define({
  id: "fpmul/mpm",
  title: "Floating-point multiplier with short paths for powers of two and small integers",
  citation: GHABELI_FLOAT,
  fidelity: "reproduced",
  note: `Path 1 is the full product, path 2 has six rows, and path 3 none. The paper does not say how path 2 gets the short operand: here either order has its rows. The result is truncated. ${SPECIAL_VALUES}`,
  parameters,
  baseline: ({ adder }) => `fpmul/exact:adder=${adder}`,
  build: ({ comp, adder }) =>
    floatMultiplier(BINARY32, (net, a, b) => {
      const [x, y] = [a, b].map((word) => fractionOf(BINARY32, word));
      const isYShort = isShort(net, y, comp);
      const slow = net.nor(isShort(net, x, comp), isYShort);
      const path = [net.or(slow, net.nor(...x), net.nor(...y)), net.not(slow)];

      const withoutRows = shiftUp([...orWords(net, [x, y]), net.one], x.length);
      // Swapping the operands would make the rows wait for the test of shortness, so both orders are compressed.
      const pairs = zip(shortRows(net, x, y, comp), shortRows(net, y, x, comp));
      const rows = pairs.map((pair) => muxBus(net, isYShort, ...pair));
      const withSixRows = significandProduct(net, x, y, rows, adder);
      const fast = muxBus(net, path[0], withoutRows, withSixRows);
      const chosen = muxBus(net, slow, exactSignificands(net, x, y, adder), fast);
      const [result, speculated] = [chosen, fast].map((product) => floatProduct(net, BINARY32, [a, b], product));
      return [
        ...speculationPorts({ result, speculated, slow, isProbe: true }),
        { name: "path", signed: false, wires: path },
      ];
    }),
});

export const singlePath = define({
  id: "fpmul/spm",
  title: "Floating-point multiplier that always takes the path of six rows",
  citation: GHABELI_FLOAT,
  fidelity: "reconstruction",
  note: `The paper does not say which operand is cut. Here b selects the rows, and the sum of the fractions stays whole. ${SPECIAL_VALUES}`,
  parameters,
  build: ({ comp, adder }) =>
    floatMultiplier(BINARY32, (net, a, b) => {
      const [x, y] = [a, b].map((word) => fractionOf(BINARY32, word));
      return floatProduct(net, BINARY32, [a, b], significandProduct(net, x, y, shortRows(net, x, y, comp), adder));
    }),
});
