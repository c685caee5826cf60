// From a netlist, however it was written, to a first drawing in ANDs, XORs and adders; and back.
import { AND2, CARRY, FULL_ADDER, HALF_ADDER, SUM, XOR2 } from "#abi/search";
import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { Gate, type Bus, type Wire } from "../../circuit/netlist.js";
import { networkOf, withAdders } from "../../logic/conversion.js";
import type { Literal } from "../../logic/gate-graph.js";
import { buildCell } from "../../mapping/libraries/library.js";
import { dissolve } from "./compound-adders.js";
import { Pen, type Drawing } from "./drawing.js";
import type { Palette } from "./palette.js";

const keyOf = (literals: readonly Literal[]): string =>
  literals
    .map((literal) => literal >> 1)
    .sort()
    .join();
const parityOf = (literals: readonly Literal[]): number => literals.reduce((bit, literal) => bit ^ (literal & 1), 0);

/** It uses only the shapes that the palette can build. */
export function drawingOf({ netlist, outputs }: Circuit, { forms }: Palette): Drawing {
  const network = withAdders(
    networkOf(
      netlist,
      outputs.flatMap(({ wires }) => wires),
    ),
  );
  const order = network.topologicalOrder();
  const has = (shape: number): boolean => forms.some((form) => form.shape === shape);
  const pen = new Pen(network.firstGate - 1);
  const literals = new Int32Array(network.size).map((_, node) => (node < network.firstGate ? 2 * node : -1));
  const drawn = (literal: Literal): Literal => {
    if (literals[literal >> 1] < 0) literals[literal >> 1] = draw(literal >> 1);
    return literals[literal >> 1] ^ (literal & 1);
  };
  const and = (x: Literal, y: Literal): Literal => pen.gate(AND2, [x, y]);
  const or = (x: Literal, y: Literal): Literal => and(x ^ 1, y ^ 1) ^ 1;
  const xor = (x: Literal, y: Literal): Literal => (has(XOR2) ? pen.gate(XOR2, [x, y]) : and(or(x, y), and(x, y) ^ 1));

  // An adder is an XOR and an AND, or a sum and a carry, on the same nodes. It takes the inversions of its carry.
  const isSum = (node: number): boolean => network.gates[node] === Gate.Xor || network.gates[node] === Gate.FullSum;
  const byPins = (nodes: number[]): Map<string, number> =>
    new Map(nodes.map((node) => [keyOf(network.faninsOf(node)), node]));
  const [sums, carries] = [byPins(order.filter(isSum)), byPins(order.filter((node) => !isSum(node)))];
  const adders = new Map<number, [sum: Literal, carry: Literal]>();

  function draw(node: number): Literal {
    const fanins = network.faninsOf(node);
    const opened = fanins.length === 3 ? drawOnHalfSum(node, fanins) : undefined;
    if (opened !== undefined) return opened;
    const carry = carries.get(keyOf(fanins));
    const isPaired = isSum(node) ? carry !== undefined : carry === node && sums.has(keyOf(fanins));
    if (isPaired && has(fanins.length === 2 ? HALF_ADDER : FULL_ADDER)) {
      const pins = network.faninsOf(carry!);
      if (!adders.has(carry!)) adders.set(carry!, pen.adder(pins.map(drawn)));
      const [sum, carried] = adders.get(carry!)!;
      return isSum(node) ? sum ^ parityOf(fanins) ^ parityOf(pins) : carried;
    }
    const [x, y, z] = fanins.map(drawn);
    if (isSum(node)) return z === undefined ? xor(x, y) : xor(xor(x, y), z);
    return z === undefined ? and(x, y) : or(and(x, y), and(or(x, y), z));
  }

  /** Where other logic reads the XOR of two of a full adder's pins, as look-ahead does, the adder shares that XOR. */
  function drawOnHalfSum(node: number, fanins: readonly Literal[]): Literal | undefined {
    const last = fanins.findIndex((_, pin) => sums.has(keyOf(fanins.toSpliced(pin, 1))));
    if (last < 0) return undefined;
    const pair = fanins.toSpliced(last, 1);
    const halfSum = sums.get(keyOf(pair))!;
    const differ = drawn(2 * halfSum) ^ parityOf(network.faninsOf(halfSum)) ^ parityOf(pair);
    if (isSum(node)) return xor(differ, drawn(fanins[last]));
    // The carry is the same function of the complements, so either polarity of the pair's AND will do.
    const both = carries.get(keyOf(pair));
    const inversions = both === undefined ? [] : network.faninsOf(both).map((pin) => Number(!pair.includes(pin)));
    const isShared = both !== undefined && inversions[0] === inversions[1];
    const flip = isShared ? inversions[0] : 0;
    const generates = isShared ? drawn(2 * both) : and(drawn(pair[0]), drawn(pair[1]));
    return or(generates, and(differ, drawn(fanins[last]) ^ flip)) ^ flip;
  }

  for (const node of order) drawn(2 * node);
  return pen.finish(network.outputs.map(drawn));
}

/**
 * Builds a drawing whose forms are chosen on `inputs`, and returns its outputs. Each cell is written out on the wires
 * that it reads, so that mapping can find the same cells again (see mapping/as-written.ts).
 */
export function buildDrawing(net: Builder, drawing: Drawing, { forms }: Palette, inputs: Bus): Wire[] {
  const { cells, outputs } = dissolve(drawing, forms);
  const wires = [net.zero, ...inputs];
  const inverted = (wire: Wire, inversion: number): Wire => (inversion & 1 ? net.not(wire) : wire);
  const wireOf = (literal: Literal): Wire => inverted(wires[literal >> 1], literal);
  let made: Wire[] = [];
  for (const [shape, form, flip, ...pins] of cells) {
    if (shape !== SUM && shape !== CARRY) {
      const { wiring, invertedPins, invertedOutputs } = forms[form];
      const own = buildCell(
        net,
        wiring!.logic,
        wiring!.order.map((pin) => wireOf(pins[pin] ^ ((invertedPins >> pin) & 1))),
      );
      made = wiring!.outputs.map((output, index) => inverted(own[output], invertedOutputs >> index));
    }
    wires.push(inverted(made[Number(shape === CARRY)], flip));
  }
  return outputs.map(wireOf);
}
