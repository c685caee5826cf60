import { zip } from "../../support/arrays.js";
import type { Literal, LogicGraph } from "./logic-graph.js";
import { Glance, inputsRead, proveEqual } from "./simulation.js";

/** Each rewriting is proved on every input, which must stay quick. */
const MAX_INPUT_BITS = 16;
const MAX_NODES = 4096;

/**
 * Other nodes for the outputs, where a plain ripple adder gives the same bits as a roundabout one: a sum that is
 * selected from two, or a row of half adders before the last adder. A sum bit that is already drawn as a ⊕ b ⊕ carry
 * stays, and with it any look-ahead. `undefined` if there is nothing to rewrite.
 */
export function rippledOutputs(graph: LogicGraph): Literal[] | undefined {
  const readers = graph.countReaders();
  if (inputsRead(graph, readers).length > MAX_INPUT_BITS || graph.size > MAX_NODES) return undefined;
  const glance = new Glance(graph);
  /** The XORs by their hash, and the constant 0, with which a carry is an output as it is. */
  const halfSums = new Map<number, Literal>();
  for (let node = graph.size - 1; node >= 0; node--)
    if (node === 0 || (graph.isXor[node] && readers[node] > 0)) halfSums.set(glance.hash(2 * node), 2 * node);
  let carries: Literal[] = [];
  let isRewriting = false;

  const rippled = (output: Literal): Literal => {
    const rests = carries.map((carry) => glance.hash(output) ^ glance.hash(carry));
    const asDrawn = [0, ...xorOperands(graph, output).map((operand) => glance.hash(operand))];
    if (!isRewriting && rests.some((rest) => asDrawn.includes(rest))) return output;
    const match = rests.includes(0) ? rests.indexOf(0) : rests.findIndex((rest) => halfSums.has(rest));
    if (match < 0) return output;
    const bit = graph.xor(halfSums.get(rests[match])!, carries[match]);
    const inversion = glance.compare(output, bit);
    return inversion === undefined ? output : bit ^ inversion;
  };
  const outputs = graph.outputs.map((output) => {
    const bit = rippled(output);
    isRewriting = bit !== output;
    carries = carriesBeside(graph, bit);
    return bit;
  });
  if (outputs.every((bit, index) => bit === graph.outputs[index])) return undefined;
  const isProved = proveEqual(graph, zip(outputs, graph.outputs));
  return outputs.map((bit, index) => (isProved[index] ? bit : graph.outputs[index]));
}

const xorOperands = ({ isXor, left, right }: LogicGraph, literal: Literal): Literal[] =>
  isXor[literal >> 1] ? [left[literal >> 1], right[literal >> 1]] : [];

/** If `sum` is a ⊕ b ⊕ c: the carries of a full adder on those, in every polarity. */
function carriesBeside(graph: LogicGraph, sum: Literal): Literal[] {
  const operands = xorOperands(graph, sum);
  return operands.flatMap((halfSum, side) => {
    const [a, b] = xorOperands(graph, halfSum);
    const c = operands[1 - side];
    return a === undefined ? [] : [b, b ^ 1].flatMap((y) => [c, c ^ 1].map((z) => graph.majority(a, y, z)));
  });
}
