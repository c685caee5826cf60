import Papa from "papaparse";

/**
 * A row for each record under one header. Nested fields become columns such as `metrics.er` and `worst.operands.0`.
 * Text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
export function writeCsv(records: readonly object[]): string {
  const rows = records.map((record) => new Map(leaves(record, "")));
  const fields = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const data = rows.map((row) => fields.map((field) => row.get(field)));
  return `${Papa.unparse([fields, ...data], { newline: "\n", escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`;
}

function leaves(value: unknown, path: string): [string, unknown][] {
  if (typeof value !== "object" || value === null) return value === undefined ? [] : [[path, value]];
  return Object.entries(value).flatMap(([key, field]) => leaves(field, path === "" ? key : `${path}.${key}`));
}
