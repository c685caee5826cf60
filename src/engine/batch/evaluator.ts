import type { Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks, sum } from "../../support/arrays.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import { kernelRunner, scriptRunner, type BlockRunner } from "./blocks.js";

/** The values of one operand, or one value for every input. */
export type Column = Float64Array | number;

const FIELD = 2 ** 32;
const TABLE_BITS = 16;

/** A field of the result, and what it counts for. */
interface Term {
  readonly wires: Bus;
  readonly weight: bigint;
  readonly signed: boolean;
}

/** Evaluates one circuit on many inputs. It checks nothing: an operand is taken modulo the size of its port. */
export class Evaluator {
  readonly #runner: BlockRunner;
  readonly #widths: readonly number[];
  readonly #fields: readonly { operand: number; place: number }[];
  readonly #terms: readonly Term[];
  readonly #weights: readonly number[];
  #table: Float64Array | undefined;
  #untilTable: number;

  /** Without `kernels` it runs in JavaScript, which is also the quicker way for a handful of inputs at a time. */
  constructor(circuit: Circuit, kernels: WebAssembly.Module | undefined) {
    const pieces = circuit.inputs.map(({ wires }) => chunks(wires, 32));
    this.#widths = circuit.inputs.map(({ wires }) => wires.length);
    this.#fields = pieces.flatMap((buses, operand) => buses.map((_, place) => ({ operand, place })));
    this.#terms = termsOf(circuit);
    this.#weights = this.#terms.map(({ weight }) => Number(weight));
    const fields = { inputs: pieces.flat(), outputs: this.#terms.map(({ wires }) => wires) };
    this.#runner = kernels ? kernelRunner(kernels, circuit.netlist, fields) : scriptRunner(circuit.netlist, fields);
    this.#untilTable = sum(this.#widths) <= TABLE_BITS ? 2 ** sum(this.#widths) : Infinity;
  }

  /** Fills `out`, which may be one of the operands. Results are exact up to 2^53. */
  numbers(out: Float64Array, operands: readonly Column[]): void {
    // A table pays once as many inputs have come as it has entries.
    if ((this.#untilTable -= out.length) > 0) this.#byGates(out, operands);
    else this.#byTable(out, operands);
  }

  /** The results of at most one block of inputs, at any width. */
  bigints(count: number, operandAt: (operand: number, lane: number) => bigint): bigint[] {
    const { inputs, outputs } = this.#runner;
    this.#fields.forEach(({ operand, place }, field) => {
      for (let lane = 0; lane < count; lane++)
        inputs[field][lane] = Number(BigInt.asIntN(32, operandAt(operand, lane) >> BigInt(32 * place)));
    });
    this.#runner.run(count);
    return Array.from({ length: count }, (_, lane) =>
      this.#terms.reduce((total, { wires, weight, signed }, field) => {
        const word = BigInt(outputs[field][lane] >>> 0);
        return total + weight * (signed ? BigInt.asIntN(wires.length, word) : word);
      }, 0n),
    );
  }

  #byGates(out: Float64Array, operands: readonly Column[]): void {
    const { inputs, outputs } = this.#runner;
    for (let start = 0; start < out.length; start += BLOCK_INPUTS) {
      const count = Math.min(BLOCK_INPUTS, out.length - start);
      for (let field = 0; field < inputs.length; field++) {
        const { operand, place } = this.#fields[field];
        loadField(inputs[field], operands[operand], place, start, count);
      }
      this.#runner.run(count);
      out.fill(0, start, start + count);
      for (let field = 0; field < outputs.length; field++)
        addField(out, outputs[field], this.#terms[field], this.#weights[field], start, count);
    }
  }

  #byTable(out: Float64Array, operands: readonly Column[]): void {
    const table = (this.#table ??= this.#tabulate());
    const [index] = this.#runner.outputs;
    for (let start = 0; start < out.length; start += BLOCK_INPUTS) {
      const count = Math.min(BLOCK_INPUTS, out.length - start);
      index.fill(0, 0, count);
      this.#widths.forEach((width, operand) => shiftIn(index, operands[operand], width, start, count));
      for (let lane = 0; lane < count; lane++) out[start + lane] = table[index[lane]];
    }
  }

  #tabulate(): Float64Array {
    const table = new Float64Array(2 ** sum(this.#widths));
    const columns = this.#widths.map((_, operand) => {
      const below = sum(this.#widths.slice(operand + 1));
      return table.map((_, index) => index >> below);
    });
    this.#byGates(table, columns);
    return table;
  }
}

function termsOf({ outputs, operation }: Circuit): Term[] {
  const weights = (operation?.kind === "weighted" && operation.outputWeights) || [1];
  return weights.flatMap((weight, port) =>
    chunks(outputs[port].wires, 32).map((wires, place, all) => ({
      wires,
      weight: BigInt(weight) << BigInt(32 * place),
      signed: outputs[port].signed && place === all.length - 1,
    })),
  );
}

function loadField(lanes: Int32Array, column: Column, place: number, start: number, count: number): void {
  if (typeof column === "number") lanes.fill(Math.floor(column / FIELD ** place), 0, count);
  else if (place === 0) for (let lane = 0; lane < count; lane++) lanes[lane] = column[start + lane];
  else for (let lane = 0; lane < count; lane++) lanes[lane] = Math.floor(column[start + lane] / FIELD ** place);
}

function addField(
  out: Float64Array,
  lanes: Int32Array,
  term: Term,
  weight: number,
  start: number,
  count: number,
): void {
  const spare = 32 - term.wires.length;
  if (term.signed)
    for (let lane = 0; lane < count; lane++) out[start + lane] += weight * ((lanes[lane] << spare) >> spare);
  else for (let lane = 0; lane < count; lane++) out[start + lane] += weight * (lanes[lane] >>> 0);
}

function shiftIn(index: Int32Array, column: Column, width: number, start: number, count: number): void {
  const mask = (1 << width) - 1;
  if (typeof column === "number")
    for (let lane = 0; lane < count; lane++) index[lane] = (index[lane] << width) | (column & mask);
  else for (let lane = 0; lane < count; lane++) index[lane] = (index[lane] << width) | (column[start + lane] & mask);
}
