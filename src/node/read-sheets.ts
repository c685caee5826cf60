import { createReadStream } from "node:fs";
import type { OperandShape } from "../circuit/circuit.js";
import { parseHistogram, type HistogramBin } from "../formats/csv/histogram.js";
import type { SourceStream } from "../formats/csv/lines.js";
import type { SheetOptions } from "../formats/csv/numbers.js";
import { parseTrace } from "../formats/csv/trace.js";
import { checkText } from "../support/checks.js";
import { fileError } from "./files.js";
import { claimInput } from "./overwrites.js";

/** The rows of a trace file in batches, in memory that does not grow with its length. `-` is standard input. */
export function readTrace(
  path: string,
  operands: readonly OperandShape[],
  options?: SheetOptions,
): AsyncGenerator<bigint[][]> {
  return parseTrace(streamOf(path), operands, options);
}

/** A file of values and their counts. */
export async function readHistogram(
  path: string,
  operand: OperandShape,
  options?: SheetOptions,
): Promise<HistogramBin[]> {
  return await parseHistogram(streamOf(path), operand, options);
}

function streamOf(path: string): SourceStream {
  checkText("a path", path);
  claimInput(path === "-" ? 0 : path);
  async function* pieces(): AsyncGenerator<Uint8Array> {
    try {
      yield* path === "-" ? process.stdin : createReadStream(path);
    } catch (cause) {
      throw fileError("read", path, cause);
    }
  }
  return { name: path === "-" ? "standard input" : path, content: pieces() };
}
