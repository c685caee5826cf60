import type { Port } from "../../circuit/circuit.js";
import { takesOneOperand, type Operator } from "../../circuit/operation.js";
import { range, sum } from "../../support/arrays.js";
import { InexactError, type ErrorKind } from "../../support/errors.js";
import { option, phrase, type Phrase } from "../../support/messages.js";
import { printable } from "../source.js";
import { describePorts, isBit, joinPorts, widthOf, type Word } from "./buses.js";
import { looksLike } from "./roles.js";

/** The ports to be understood. `operands` and `result` are there if the user named them. */
export interface Ports {
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly operands?: readonly Port[];
  readonly result?: Word;
}

/** What the user must be asked, where the file leaves it open. */
export interface Question {
  readonly question: string;
  readonly advice?: readonly Phrase[];
  readonly kind?: ErrorKind;
}

/** The ways in which the inputs could be the operands of `op`, the likeliest first. A carry-in comes last. */
export function operandLayouts(inputs: readonly Port[], op: Operator): (readonly Port[])[] | Question {
  if (takesOneOperand(op)) return inputs.length === 1 ? [inputs] : tooMany(inputs);
  if (inputs.length === 1) return halves(inputs[0], op);
  const isCarry = (port: Port): boolean => isBit(port) && (looksLike("carryIn", port) || !inputs.every(isBit));
  const carries = inputs.length > 2 ? inputs.filter(isCarry) : [];
  const words = inOrder(inputs.filter((port) => !carries.includes(port)));
  if (inputs.length > 2) {
    const isSum = op === "add" || (op === "sub" && words.length === 2 && carries.length === 1);
    const areAlike = words.length <= 2 || words.every((port) => widthOf(port) === widthOf(words[0]));
    if (!isSum || !areAlike || inputs.some((port) => looksLike("control", port))) return tooMany(inputs);
  }
  return [words, ...(op === "sub" || op === "div" ? [words.toReversed()] : [])].map((order) => [...order, ...carries]);
}

export function tooMany(
  inputs: readonly Port[],
  extra = inputs.find((port) => looksLike("control", port)) ?? inputs[inputs.length - 1],
): Question {
  const held = option("set", `${printable(extra.name)}=${Number(looksLike("enable", extra))}`);
  const advice = [phrase`Hold the others, as in ${held}, or name the operands with ${option("operands")}`];
  return { question: `the inputs are ${describePorts(inputs)}: which are the operands?`, advice };
}

/** By what the names say; else `a` before `b` and `in1` before `in2`; else as declared. */
function inOrder(words: readonly Port[]): Port[] {
  const rank = (port: Port): number =>
    Number(looksLike("secondOperand", port)) - Number(looksLike("firstOperand", port));
  const differInOnePlace = (x: string, y: string): boolean =>
    x.length === y.length && [...x].filter((letter, at) => letter !== y[at]).length === 1;
  const areSiblings = words.every(({ name }, at) => at === 0 || differInOnePlace(name, words[0].name));
  return words.toSorted((x, y) => rank(x) - rank(y) || (areSiblings ? (x.name < y.name ? -1 : 1) : 0));
}

/** One run of input bits holds the first operand, then the second, then any carry. Equal widths are the likeliest. */
function halves(input: Port, op: Operator): Port[][] | Question {
  const width = widthOf(input);
  const half = Math.floor(width / 2);
  if (width % 2 === 0) return [cut([input], [half, half])];
  if (op === "add" && half > 0) return [cut([input], [half, half, 1])];
  return {
    question: `the file does not say how its ${width} input bits make operands`,
    advice: [phrase`Give their widths with ${option("widths")}`],
  };
}

/** All ways to cut one run of bits into two operands. */
export function unevenCuts(input: Port): Port[][] {
  return range(1, Math.min(widthOf(input), 128)).map((first) => cut([input], [first, widthOf(input) - first]));
}

export function cut(inputs: readonly Port[], widths: readonly number[]): Port[] {
  const bits = inputs.flatMap(({ wires }) => wires);
  if (sum(widths) !== bits.length || !widths.every((width) => Number.isInteger(width) && width > 0))
    throw new InexactError(
      "option",
      phrase`${option("widths")} must add up to the ${bits.length} input bits; got ${widths.join(",")}`,
    );
  return widths.map((width, index) => ({
    name: "abcdefgh"[index] ?? `operand${index}`,
    signed: false,
    wires: bits.splice(0, width),
  }));
}

/**
 * The ways in which the outputs could make the result of `op`, for which `fullWidth` bits are enough. With `isNamed`,
 * their names speak for the first.
 */
export function resultLayouts(
  outputs: readonly Port[],
  op?: Operator,
  fullWidth = Infinity,
): { words: readonly Word[]; isNamed: boolean } {
  const without = (ports: readonly Port[], drops: (port: Port) => boolean): readonly Port[] =>
    ports.every(drops) ? ports : ports.filter((port) => !drops(port));
  const hasRemainder = op === "div" || op === "sqrt";
  // The overflow of an unsigned sum is its carry.
  const mayBeCarry = (port: Port): boolean => op === "add" && !hasCarryOut(outputs) && looksLike("overflow", port);
  let parts = without(outputs, (port) => isBit(port) && looksLike("status", port) && !mayBeCarry(port));
  parts = without(parts, (port) => looksLike("speculated", port) || port.name === "path");
  if (hasRemainder || parts.some((port) => !isBit(port) && widthOf(port) >= fullWidth)) parts = without(parts, isBit);
  if (hasRemainder || !op)
    parts = without(parts, (port) => parts.filter((part) => !isBit(part)).length > 1 && looksLike("remainder", port));
  if (parts.length > 2)
    parts = without(parts, (port) => isBit(port) && !looksLike("carryOut", port) && !parts.every(isBit));
  if (parts.length === 1) return { words: [joinPorts(parts[0])], isNamed: true };
  if (parts.length > 2) return { words: parts.some(isBit) ? [] : parts.map((port) => joinPorts(port)), isNamed: false };

  const height = (port: Port): number =>
    4 * (Number(looksLike("high", port)) - Number(looksLike("low", port))) +
    (isBit(port) ? 2 + Number(looksLike("carryOut", port)) : 0);
  const [low, high] = parts.toSorted((x, y) => height(x) - height(y));
  // The carry-out of a signed adder, or of a subtractor, may be no bit of the result.
  if (height(high) > height(low))
    return { words: [joinPorts(high, low), ...(isBit(high) ? [joinPorts(low)] : [])], isNamed: true };
  return { words: [joinPorts(low), joinPorts(high), joinPorts(high, low), joinPorts(low, high)], isNamed: false };
}

export const hasCarryOut = (outputs: readonly Port[]): boolean =>
  outputs.some((port) => isBit(port) && looksLike("carryOut", port));

export function whichResult(outputs: readonly Port[]): Question {
  const advice = [phrase`Name it with ${option("result")}, most significant part first`];
  return { question: `the outputs are ${describePorts(outputs)}: which is the result?`, advice };
}
