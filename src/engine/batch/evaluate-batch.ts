import type { Circuit, Port } from "../../circuit/circuit.js";
import { checkCircuit, checkList, checkOptionNames, describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { wordBounds, type Bounds } from "../../support/integers.js";
import { resultBounds } from "../comparison/comparison.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { Evaluator, type Column } from "./evaluator.js";

/** The values of one operand in an array of any kind, or one value for every input. */
export type BatchOperand = ArrayLike<number> | ArrayLike<bigint> | number | bigint;

/** An array that results are written to. A plain one receives `bigint`s of any width. */
export type BatchResults =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array
  | bigint[];

/** The options of `evaluateBatch`. */
export interface BatchOptions<Results extends BatchResults = Float64Array> {
  /** Where the results go. It must hold every value of the result port. By default, a new `Float64Array`. */
  readonly into?: Results;
  /** By default the kernels run wherever the runtime has Wasm SIMD. */
  readonly backend?: "simd" | "js";
}

const DOUBLE: Bounds = { min: -(2n ** 53n), max: 2n ** 53n };
const STRIDE = 8 * BLOCK_INPUTS;

const evaluators = { simd: new WeakMap<Circuit, Evaluator>(), js: new WeakMap<Circuit, Evaluator>() };

/**
 * What `evaluate` gives, for many inputs at once: `evaluateBatch(circuit, [pixels, 41])`. A circuit is compiled on its
 * first use, to a table if it has at most 16 input bits and otherwise to a bit-sliced program.
 */
export function evaluateBatch<Results extends BatchResults = Float64Array>(
  circuit: Circuit,
  operands: readonly BatchOperand[],
  options: BatchOptions<Results> = {},
): Results {
  checkCircuit(circuit);
  checkList("the operands", operands);
  checkOptionNames(options, ["into", "backend"]);
  const count = countOf(circuit, operands);
  const into: BatchResults = options.into ?? new Float64Array(count);
  checkRoom(circuit, into, count);
  operands.forEach((operand, index) => checkValues(circuit.inputs[index], operand));

  const { kernels } = chooseBackend(options.backend);
  const cache = evaluators[kernels ? "simd" : "js"];
  if (!cache.has(circuit)) cache.set(circuit, new Evaluator(circuit, kernels));
  const evaluator = cache.get(circuit)!;
  const hasBigints = operands.some((operand) => typeof valueAt(operand, 0) === "bigint");
  if (hasBigints || holdsBigints(into)) fillFromBigints(evaluator, into, operands, count);
  else fillFromNumbers(evaluator, into, operands as (ArrayLike<number> | number)[], count);
  return into as Results;
}

const valueAt = (operand: BatchOperand, at: number): number | bigint =>
  typeof operand === "object" ? operand[at] : operand;

const holdsBigints = (into: BatchResults): into is BigInt64Array | BigUint64Array | bigint[] =>
  Array.isArray(into) || into.constructor.name.startsWith("Big");

function fillFromNumbers(
  evaluator: Evaluator,
  into: { set(values: Float64Array, at: number): void },
  operands: readonly (ArrayLike<number> | number)[],
  count: number,
): void {
  const buffers = operands.map(() => new Float64Array(Math.min(STRIDE, count)));
  for (let start = 0; start < count; start += STRIDE) {
    const size = Math.min(STRIDE, count - start);
    const columns = operands.map((operand, index): Column => {
      if (typeof operand === "number") return operand;
      const buffer = buffers[index];
      for (let at = 0; at < size; at++) buffer[at] = operand[start + at];
      return buffer;
    });
    const out = buffers[0].subarray(0, size);
    evaluator.numbers(out, columns);
    into.set(out, start);
  }
}

function fillFromBigints(
  evaluator: Evaluator,
  into: BatchResults,
  operands: readonly BatchOperand[],
  count: number,
): void {
  const convert = holdsBigints(into) ? BigInt : Number;
  for (let start = 0; start < count; start += BLOCK_INPUTS) {
    evaluator
      .bigints(Math.min(BLOCK_INPUTS, count - start), (index, lane) => BigInt(valueAt(operands[index], start + lane)))
      .forEach((result, lane) => (into[start + lane] = convert(result)));
  }
}

function countOf({ name, inputs }: Circuit, operands: readonly BatchOperand[]): number {
  const names = inputs.map((port) => port.name).join(", ");
  if (operands.length !== inputs.length)
    throw new InexactError("option", `${name} takes an array for each of ${names}; got ${operands.length}`);
  const lengths = operands.flatMap((operand) => (typeof operand === "object" ? [operand?.length] : []));
  if (lengths.some((length) => length === undefined || length !== lengths[0]))
    throw new InexactError(
      "option",
      `${names} must be arrays of one length; got lengths ${lengths.map(String).join(", ")}`,
    );
  return lengths[0] ?? 1;
}

function checkRoom(circuit: Circuit, into: BatchResults, count: number): void {
  if (Array.isArray(into)) return;
  const kind = into.constructor.name;
  const [, unsigned, bits] = /(U?)int(\d+)Array$/i.exec(kind) ?? [];
  const room = bits ? wordBounds(Number(bits), !unsigned) : into.BYTES_PER_ELEMENT === 8 ? DOUBLE : undefined;
  const { min, max } = resultBounds(circuit);
  if (!room || min < room.min || max > room.max)
    throw new InexactError(
      "option",
      `the results of ${circuit.name} lie from ${min} to ${max}, which a ${kind} cannot hold: pass a wider array as "into"`,
    );
  if (into.length !== count)
    throw new InexactError("option", `"into" must have ${count} places; it has ${into.length}`);
}

function checkValues({ name, wires, signed }: Port, operand: BatchOperand): void {
  const { min, max } = wordBounds(wires.length, signed);
  const [least, most] = [Number(min), Number(max)];
  const values = typeof operand === "object" ? operand : [operand];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (
      typeof value === "bigint"
        ? value >= min && value <= max
        : Number.isSafeInteger(value) && value >= least && value <= most
    )
      continue;
    throw new InexactError(
      "option",
      `operand ${name} must be an integer from ${min} to ${max}; got ${describeValue(value)} at index ${at}`,
    );
  }
}
