import type { Circuit, Port } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase, type Phrase } from "../../support/messages.js";
import { printable } from "../source.js";
import { describePorts, isBit } from "./buses.js";
import { rewire } from "./rewire.js";
import { looksLike } from "./roles.js";

const MAX_PINS = 8;
const MAX_OUTPUTS = 4;
const WEIGHTS = [1, 2, 4];

export const bitsOf = (port: Port): Port[] =>
  isBit(port)
    ? [port]
    : port.wires.map((wire, bit) => ({ name: `${port.name}[${bit}]`, signed: false, wires: [wire] }));

/** A circuit that is known to be a cell, but whose outputs' names do not say their weights: those that count best do. */
export function fittedCell(circuit: Circuit): Circuit {
  const refusal = (reason: string, ...advice: Phrase[]): InexactError =>
    new InexactError("circuit", printable(`${circuit.name} ${reason}`), { advice });
  const [pins, outputs] = [circuit.inputs.flatMap(bitsOf), circuit.outputs.flatMap(bitsOf)];
  const control = circuit.inputs.find((port) => looksLike("control", port));
  if (control)
    throw refusal(
      `has the control input ${control.name}`,
      phrase`Hold it with ${option("set", printable(`${control.name}=1`))}`,
    );
  if (pins.length < 2 || pins.length > MAX_PINS || outputs.length > MAX_OUTPUTS)
    throw refusal(
      `is no compressor: it has ${describePorts(circuit.inputs)} in and ${describePorts(circuit.outputs)} out`,
    );

  const cell = rewire(circuit, pins, outputs, {});
  const rows = range(2 ** pins.length).map((row) => {
    const bits = pins.map((_, pin) => (row >> pin) & 1);
    return { count: sum(bits), values: evaluateOutputs(cell, bits).map(Number) };
  });
  const errorOf = (weights: readonly number[]): number =>
    sum(rows.map(({ count, values }) => Math.abs(sum(values.map((value, bit) => value * weights[bit])) - count)));
  const [best, next] = outputs
    .reduce<number[][]>((lists) => lists.flatMap((list) => WEIGHTS.map((weight) => [...list, weight])), [[]])
    .filter((weights) => weights.includes(1))
    .sort((x, y) => errorOf(x) - errorOf(y));
  if (next && errorOf(next) === errorOf(best))
    throw refusal(`does not show what ${describePorts(circuit.outputs)} are worth: name its outputs sum and carry`);
  return { ...cell, operation: { kind: "weighted", weights: pins.map(() => 1), outputWeights: best } };
}
