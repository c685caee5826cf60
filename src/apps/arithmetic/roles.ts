// What a circuit must be to play a part in an application, and what to tell the user when it is not.
import { operandShapes, type Circuit, type OperandShape } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import type { Operator } from "./unit.js";

/** Widths are those of both operands of a multiplier or an adder, of a dividend, or of a radicand. */
export interface Need {
  /** Absent where either sign will do. */
  readonly signed?: boolean;
  readonly least: number;
  readonly most: number;
  /** The width of the paper's set-up, which exact arithmetic takes. */
  readonly usual: number;
  /** What else the user could do. */
  readonly advice?: string;
}

const NOUNS: Record<string, string> = {
  mul: "multiplier",
  add: "adder",
  sub: "subtractor",
  div: "divider",
  sqrt: "square root",
  weighted: "weighted sum",
};

export function usualOperands(operator: Operator, { usual, signed = false }: Need): Required<OperandShape>[] {
  const widths = operator === "sqrt" ? [usual] : [usual, operator === "div" ? usual / 2 : usual];
  return widths.map((width, index) => ({ name: "ab"[index], width, signed }));
}

export function checkFit(application: string, operator: Operator, need: Need, circuit: Circuit): void {
  if (fits(operator, need, circuit)) return;
  const sign = need.signed === undefined ? "" : need.signed ? "signed " : "unsigned ";
  const size = `${need.least} to ${need.most} bits`;
  const shape = operator === "div" ? `with a dividend of ${size} and a divisor of half as many` : `of ${size}`;
  throw new InexactError(
    "option",
    `${application} needs ${withArticle(sign + NOUNS[operator])} ${shape}, such as ${example(operator, need)}; ` +
      `${circuit.name} is ${describe(circuit)}${need.advice ? `. ${need.advice}` : ""}`,
  );
}

function fits(operator: Operator, { signed, least, most }: Need, circuit: Circuit): boolean {
  if (circuit.operation?.kind !== operator || circuit.hardware?.hasMemory) return false;
  const operands = operandShapes(circuit);
  const [first, second, ...rest] = operands;
  const isInRange = ({ width }: OperandShape): boolean => width >= least && width <= most;
  if (signed !== undefined && operands.some((operand) => operand.signed !== signed)) return false;
  if (operator === "sqrt") return isInRange(first);
  if (operator === "div") return isInRange(first) && 2 * second.width === first.width;
  const hasOnlyCarry = rest.length === 0 || (operator === "add" && rest.length === 1 && rest[0].width === 1);
  return hasOnlyCarry && isInRange(first) && isInRange(second);
}

function example(operator: Operator, { signed, usual }: Need): string {
  const id = { mul: signed ? "mul/tbm" : "mul/sdlc", add: "add/loa", div: "div/aaxd", sqrt: "sqrt/aasr" }[operator];
  return `${id}:width=${usual}`;
}

function describe({ inputs, operation, hardware }: Circuit): string {
  if (hardware?.hasMemory) return "a circuit that keeps state from one input to the next";
  const signs = new Set(inputs.map(({ signed }) => (signed ? "signed" : "unsigned")));
  const noun = operation
    ? `${signs.size > 1 ? "mixed-sign" : [...signs][0]} ${NOUNS[operation.kind]}`
    : "circuit of no known operation";
  const widths = inputs.map(({ wires }) => wires.length);
  return `${withArticle(noun)} with ${widths.length > 3 ? `${widths.length} operands` : `operands of ${widths.join(" and ")} bits`}`;
}

const withArticle = (noun: string): string => `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
