import type { OperandShape } from "../../circuit/circuit.js";
import { describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { wordBounds } from "../../support/integers.js";
import { operandsOf } from "../comparison/comparison.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import { fieldsOf, fieldValue, inputAt, type InputBlock } from "./block.js";

/** The operands of one input, in the order of the ports. */
export type Row = ArrayLike<number | bigint>;

/** Inputs as they occurred. It is read once, a row or a batch of rows at a time. */
export type Trace = Iterable<Row | readonly Row[]> | AsyncIterable<Row | readonly Row[]>;

export function rowsOf(item: Row | readonly Row[]): readonly Row[] {
  return (typeof item?.[0] === "object" ? item : [item]) as readonly Row[];
}

/** A trace's rows, checked, as blocks. It holds one block at a time. */
export async function* traceBlocks(
  trace: Trace,
  operands: readonly Required<OperandShape>[],
): AsyncGenerator<InputBlock> {
  // Awaiting each row of a plain iterable would take longer than scoring it.
  if (Symbol.iterator in trace) return yield* blocksAtHand(trace, operands);
  const packer = new RowPacker(operands);
  for await (const item of trace) for (const row of rowsOf(item)) if (packer.add(row)) yield packer.take();
  yield* packer.rest();
}

/** The same for a trace that needs no waiting. */
export function* blocksAtHand(
  trace: Iterable<Row | readonly Row[]>,
  operands: readonly Required<OperandShape>[],
): Generator<InputBlock, void> {
  const packer = new RowPacker(operands);
  for (const item of trace) for (const row of rowsOf(item)) if (packer.add(row)) yield packer.take();
  yield* packer.rest();
}

/** All of a trace's rows, checked, for work that goes over them more than once. */
export async function collectRows(trace: Trace, operands: readonly Required<OperandShape>[]): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const block of traceBlocks(trace, operands))
    for (let lane = 0; lane < block.count; lane++) rows.push(operandsOf(operands, inputAt(block, lane)));
  return rows;
}

class RowPacker {
  rows = 0;
  readonly #ports;

  constructor(operands: readonly Required<OperandShape>[]) {
    this.#ports = fieldsOf(operands).map((fields, index) => ({
      name: operands[index].name,
      ...wordBounds(operands[index].width, operands[index].signed),
      fields: fields.map((field) => ({ ...field, lanes: new Uint32Array(BLOCK_INPUTS) })),
    }));
  }

  /** Returns whether the block is now full. */
  add(row: Row): boolean {
    const lane = this.rows++ % BLOCK_INPUTS;
    const ports = this.#ports;
    if (typeof row !== "object" || row?.length !== ports.length)
      throw this.#fault(`it must list the operands ${ports.map(({ name }) => name).join(", ")}, and nothing else`);
    for (let operand = 0; operand < ports.length; operand++) {
      const { name, min, max, fields } = ports[operand];
      const value = row[operand];
      if (!((typeof value === "bigint" || Number.isSafeInteger(value)) && value >= min && value <= max))
        throw this.#fault(`${name} must be an integer from ${min} to ${max}; got ${describeValue(value)}`);
      if (fields.length === 1) fields[0].lanes[lane] = Number(value) & (-1 >>> (32 - fields[0].width));
      else fields.forEach(({ width, lanes }, index) => (lanes[lane] = fieldValue(BigInt(value), index, width)));
    }
    return lane === BLOCK_INPUTS - 1;
  }

  take(): InputBlock {
    return { count: this.rows % BLOCK_INPUTS || BLOCK_INPUTS, fields: this.#ports.flatMap(({ fields }) => fields) };
  }

  /** The last block, unless it was full. */
  rest(): InputBlock[] {
    if (this.rows === 0) throw new InexactError("option", "the trace has no rows");
    return this.rows % BLOCK_INPUTS > 0 ? [this.take()] : [];
  }

  #fault(problem: string): InexactError {
    return new InexactError("option", `row ${this.rows} of the trace: ${problem}`);
  }
}
