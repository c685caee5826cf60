import type { CatalogEntry } from "../../catalog/index.js";
import { table } from "./layout.js";

const LINE_WIDTH = 110;
const LABEL_WIDTH = 14;

/** A label, and beside it a text that wraps between words. */
export function labelled(label: string, text: string): string {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last === undefined || LABEL_WIDTH + last.length + word.length >= LINE_WIDTH) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return beside(label, lines);
}

function beside(label: string, lines: readonly string[]): string {
  return lines.map((line, index) => (index === 0 ? label : "").padEnd(LABEL_WIDTH) + line).join("\n");
}

/** All that the catalogue says of a design. Parameters are shown at `values`, or else at their defaults. */
export function entryText(entry: CatalogEntry, values: Readonly<Record<string, string>> = {}): string {
  const parameters = entry.parameters.flatMap(({ name, about, range, default: fallback }) => [
    [`${name}=${values[name] ?? fallback}`, about],
    ["", `${range}; default ${fallback}`],
  ]);
  return [
    labelled("design", entry.title),
    labelled("paper", entry.citation),
    labelled("fidelity", entry.note ? `${entry.fidelity}. ${entry.note}` : entry.fidelity),
    beside("parameters", parameters.length > 0 ? table(parameters) : ["none"]),
  ].join("\n");
}
