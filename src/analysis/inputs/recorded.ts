import { rowsOf, type Trace } from "../../engine/inputs/trace.js";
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
  const rows: (number | bigint)[][] = [];
  for await (const item of inputs) {
    for (const row of rowsOf(item)) rows.push(Array.from(row ?? []));
    if (rows.length > MAX_ROWS)
      throw new InexactError("limit", `a trace that is scored more than once may have ${formatInteger(MAX_ROWS)} rows`);
  }
  return { ...options, inputs: rows };
}
