// The exact circuit that savings are counted from.
import { design } from "../../catalog/index.js";
import { parseSpec } from "../../catalog/spec.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import { operationWord } from "../../engine/miter.js";
import { bitsOf, widthOf } from "../../engine/words.js";
import { InexactError } from "../../support/errors.js";
import type { Task } from "./score.js";

const TASK_NAMES = {
  mul: "multiplier",
  add: "adder",
  sub: "subtractor",
  div: "divider",
  sqrt: "square root",
  weighted: "weighted sum",
};

/** Such as "unsigned 8×8 multiplier". */
export function taskText({ operation, operands }: Pick<Task, "operation" | "operands">): string {
  const widths = operands.map(({ width }) => width);
  const separator = { mul: "×", div: "/" }[operation.kind as string] ?? "+";
  const size =
    widths.length > 3 && new Set(widths).size === 1 ? `${widths.length}-operand ${widths[0]}` : widths.join(separator);
  return `${operands.some(({ signed }) => signed) ? "signed" : "unsigned"} ${size}-bit ${TASK_NAMES[operation.kind]}`;
}

/** The same for tasks that one exact circuit serves. */
export function taskKey(task: Task): string {
  const { operation, operands } = task;
  const sum = operation.kind === "weighted" ? [operation.weights, operation.constant ?? 0] : [];
  return JSON.stringify([operation.kind, sum, operands.map(({ width, signed }) => [width, signed]), keptBits(task)]);
}

/** A sum that wraps is held against one that wraps. Any other result is as wide as it needs to be. */
function keptBits({ operation, operands, result }: Task): number | undefined {
  const wraps = ["add", "sub"].includes(operation.kind) && operands.some(({ width }) => width >= result.width);
  return wraps ? result.width : undefined;
}

/**
 * The catalogue's plainest exact design of the task, or else one made of ripple adders. A multiplier gets the final
 * adder that all of `specs` have, so that no saving comes from that choice; if they differ, a ripple adder.
 */
export function exactBaseline(task: Task, specs: readonly string[]): Circuit {
  const adders = new Set(specs.flatMap((spec) => parseSpec(spec).given.get("adder") ?? []));
  const spec = catalogueSpec(task, adders.size === 1 ? [...adders][0] : "rca");
  try {
    if (spec) return design(spec);
  } catch (error) {
    if (!(error instanceof InexactError)) throw error;
  }
  const { operation, operands } = task;
  return buildCircuit({ name: `exact ${taskText(task)}`, inputs: operands }, (net, ...words) => {
    const { result } = operationWord(net, operation, operands, words.flat());
    return bitsOf(result, keptBits(task) ?? Math.max(widthOf(result.bounds), 1));
  });
}

function catalogueSpec(task: Task, adder: string): string | undefined {
  const { operation, operands } = task;
  const [{ width, signed }, second] = operands;
  const isAlike = operands.every((operand) => operand.width === width && operand.signed === signed);
  const isPair = isAlike && operands.length === 2;
  if (operation.kind === "mul" && isPair) return `mul/dadda:width=${width},signed=${Number(signed)},adder=${adder}`;
  if (operands.some((operand) => operand.signed)) return undefined;
  if (operation.kind === "add" && isPair && !keptBits(task)) return `add/rca:width=${width}`;
  if (operation.kind === "add" && isAlike && !isPair && (keptBits(task) ?? width) === width)
    return `sum/awt:width=${width},inputs=${operands.length},k=0,out=${keptBits(task) ? "wrap" : "full"}`;
  if (operation.kind === "div" && width === 2 * second.width && task.result.width === second.width)
    return `div/exdr:width=${width}`;
  return operation.kind === "sqrt" ? `sqrt/esrr:width=${width}` : undefined;
}
