import { rowsOf, type Row, type Trace } from "../../engine/inputs/trace.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import type { InputOptions } from "./inputs.js";

const MAX_ROWS = 2 ** 22;

/** The same options with their trace, if they have one, in memory: a stream can be read only once. */
export async function withRecordedTrace<Options extends InputOptions>(options: Options): Promise<Options> {
  const inputs = options.inputs as Trace | null | undefined;
  const isStream =
    typeof inputs === "object" && inputs !== null && (Symbol.iterator in inputs || Symbol.asyncIterator in inputs);
  if (!isStream || Array.isArray(inputs)) return options;
  const rows: Row[] = [];
  for await (const item of inputs) record(rows, item);
  return { ...options, inputs: rows };
}

/** The same for a trace that needs no waiting. */
export function recordedRows(trace: Iterable<Row | readonly Row[]>): Iterable<Row | readonly Row[]> {
  if (Array.isArray(trace)) return trace as readonly Row[];
  const rows: Row[] = [];
  for (const item of trace) record(rows, item);
  return rows;
}

/** It keeps copies, since a stream may use one row again and again. */
function record(rows: Row[], item: Row | readonly Row[]): void {
  for (const row of rowsOf(item)) rows.push(Array.from(row ?? []));
  if (rows.length > MAX_ROWS)
    throw new InexactError("limit", `a trace that is scored more than once may have ${formatInteger(MAX_ROWS)} rows`);
}
