// The exact circuit that savings are counted from.
import { dadda } from "../../blocks/column-reductions.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { mixedSignProducts, partialProducts, squareProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { design } from "../../catalog/index.js";
import { parseSpec, type Spec } from "../../catalog/spec.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import { operationWord } from "../../engine/comparison/miter.js";
import { bitsOf, widthOf } from "../../engine/comparison/words.js";
import { InexactError } from "../../support/errors.js";
import type { Task } from "./score.js";

const TASK_NAMES = {
  mul: "multiplier",
  add: "adder",
  sub: "subtractor",
  div: "divider",
  sqrt: "square root",
  square: "squarer",
  weighted: "sum",
};

/** Such as "unsigned 8×8-bit multiplier". One exact circuit serves all tasks of the same text. */
export function taskText(task: Task): string {
  const { operation, operands } = task;
  const widths = operands.map(({ width }) => width);
  const separator = { mul: "×", div: "/" }[operation.kind as string] ?? "+";
  const size =
    widths.length > 3 && new Set(widths).size === 1 ? `${widths.length}-operand ${widths[0]}` : widths.join(separator);
  const signs = new Set(
    operands.filter(({ width }) => width > 1).map(({ signed }) => (signed ? "signed" : "unsigned")),
  );
  const { weights = [], constant = 0 } = operation.kind === "weighted" ? operation : {};
  return [
    [...signs].join("-by-"),
    `${size}-bit ${TASK_NAMES[operation.kind]}`,
    weights.some((weight) => weight !== 1) && `of weights ${weights.join(", ")}`,
    constant !== 0 && `plus ${constant}`,
    keptBits(task) && `modulo 2^${keptBits(task)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A sum that wraps is held against one that wraps. Any other result is as wide as it needs to be. */
function keptBits({ operation, operands, result }: Task): number | undefined {
  const wraps = ["add", "sub"].includes(operation.kind) && operands.some(({ width }) => width >= result.width);
  return wraps ? result.width : undefined;
}

/**
 * An exact design of the task that adds as the designs of `specs` do, so that no saving comes from that choice.
 * Where the catalogue has none, it is made here, with ripple carries.
 */
export function exactBaseline(task: Task, specs: readonly string[]): Circuit {
  const spec = catalogueSpec(task, specs.map(parseSpec));
  try {
    if (spec) return design(spec);
  } catch (error) {
    if (!(error instanceof InexactError)) throw error;
  }
  const { operation, operands } = task;
  return buildCircuit({ name: `exact ${taskText(task)}`, inputs: operands }, (net, ...words) => {
    const products = productsOf(net, task, words);
    if (products) return products.reduce(dadda).add(rippleAdder);
    const { result } = operationWord(net, operation, operands, words.flat());
    return bitsOf(result, keptBits(task) ?? Math.max(widthOf(result.bounds), 1));
  });
}

function productsOf(net: Builder, { operation, operands }: Task, [a, b]: readonly Bus[]): BitMatrix | undefined {
  const [{ signed }, second] = operands;
  if (operation.kind === "square") return squareProducts(net, a, signed);
  if (operation.kind !== "mul" || operands.length !== 2) return undefined;
  if (signed === second.signed) return partialProducts(net, a, b, signed);
  return signed ? mixedSignProducts(net, b, a) : mixedSignProducts(net, a, b);
}

function catalogueSpec(task: Task, peers: readonly Spec[]): string | undefined {
  const adders = new Set(peers.flatMap(({ given }) => given.get("adder") ?? []));
  const adder = adders.size === 1 ? [...adders][0] : "rca";
  // The catalogue's approximate adders look ahead in their exact parts, unless told to ripple.
  const looksAhead = peers.some(({ id, given }) => id !== "add/rca" && given.get("adder") !== "rca");
  const { operation, operands } = task;
  const [{ width, signed }, second] = operands;
  const isAlike = operands.every((operand) => operand.width === width && operand.signed === signed);
  const isPair = isAlike && operands.length === 2;
  if (operation.kind === "mul" && isPair) return `mul/dadda:width=${width},signed=${Number(signed)},adder=${adder}`;
  if (operands.some((operand) => operand.signed)) return undefined;
  if (operation.kind === "add" && isPair && !keptBits(task)) return `add/${looksAhead ? "clag" : "rca"}:width=${width}`;
  if (operation.kind === "add" && isAlike && !isPair && (keptBits(task) ?? width) === width)
    return `sum/awt:width=${width},inputs=${operands.length},k=0,out=${keptBits(task) ? "wrap" : "full"}`;
  if (operation.kind === "div" && width === 2 * second.width && task.result.width === second.width)
    return `div/exdr:width=${width}`;
  return operation.kind === "sqrt" ? `sqrt/esrr:width=${width}` : undefined;
}
