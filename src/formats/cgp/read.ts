import type { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { ONE, ZERO, type Wire } from "../../circuit/netlist.js";
import { strictCircuit } from "../draft.js";
import { checkLimit, LIMITS } from "../limits.js";
import { malformed, quote, stemOf, textOf, type SourceFile } from "../source.js";
import { Wiring } from "../wiring.js";

/** By their code. A node has two inputs whether it reads them or not. */
const FUNCTIONS: readonly ((net: Builder, x: Wire, y: Wire) => Wire)[] = [
  (_, x) => x,
  (net, x) => net.not(x),
  (net, x, y) => net.and(x, y),
  (net, x, y) => net.or(x, y),
  (net, x, y) => net.xor(x, y),
  (net, x, y) => net.nand(x, y),
  (net, x, y) => net.nor(x, y),
  (net, x, y) => net.xnor(x, y),
  () => ONE,
  () => ZERO,
];

/** A chromosome of Cartesian genetic programming, as ArithsGen writes it: `{header}([id]x,y,function)…(outputs)`. */
export function readCgp(file: SourceFile): Circuit {
  const text = textOf(file).replace(/#.*/g, "").replace(/\s+/g, "");
  const fault = (problem: string): Error => malformed(file.name, problem);
  const [header, inputCount, outputCount, arity, fanout] = /^\{(\d+),(\d+),\d+,\d+,(\d+),(\d+),\d+\}/.exec(text) ?? [];
  if (!header) throw fault(`a chromosome starts with seven numbers in braces; got ${quote(text)}`);
  if (arity !== "2" || fanout !== "1")
    throw fault(`a node must have 2 inputs and 1 output; these have ${arity} and ${fanout}`);
  checkLimit(file.name, Number(inputCount), LIMITS.portBits, "input bits");

  const wiring = new Wiring(file.name);
  const inputs = wiring.declare(Number(inputCount), { place: file.name, nameOf: (bit) => String(bit + 2) });
  const signals = new Map([ZERO, ONE, ...inputs].map((wire, id) => [id, wire]));
  const signal = (id: string): Wire => {
    if (!signals.has(Number(id))) signals.set(Number(id), wiring.signal(`node ${id.slice(0, 20)}`, file.name));
    return signals.get(Number(id))!;
  };

  const node = /\(\[(\d+)\](-?\d+),(-?\d+),(\d+)\)/y;
  let at = (node.lastIndex = header.length);
  for (let match; (match = node.exec(text)); at = node.lastIndex) {
    const [, id, x, y, code] = match;
    if (Number(id) < inputs.length + 2)
      throw fault(`node ${id} has the number of an input: 0 and 1 are the constants, and the inputs start at 2`);
    const make = FUNCTIONS.at(Number(code));
    if (!make)
      throw fault(`node ${id} has the function ${quote(code)}; the functions are 0 to ${FUNCTIONS.length - 1}`);
    wiring.drive(signal(id), make(wiring.net, signal(x), signal(y)), file.name);
  }
  const rest = text.slice(at);
  if (!/\)./s.test(rest) && !rest.endsWith(")")) throw fault("the file is cut off before the end of its outputs");
  const ids = rest.slice(1, -1).split(",");
  if (!/^\([\d,]+\)$/.test(rest) || ids.includes("")) throw fault(`expected a node or the outputs; got ${quote(rest)}`);
  if (ids.length !== Number(outputCount))
    throw fault(`the header promises ${outputCount} outputs, and there are ${ids.length}`);
  const [operands, result] = [
    { name: "in", wires: inputs },
    { name: "out", wires: ids.map(signal) },
  ];
  return strictCircuit(
    wiring.resolve(stemOf(file.name), inputs.length > 0 ? [{ ...operands, signed: false }] : [], [
      { ...result, signed: false },
    ]),
  );
}
