import type { Command } from "commander";
import { catalog, type CatalogEntry } from "../../catalog/index.js";
import { table } from "../../report/text/layout.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { entryText } from "../../report/text/catalog.js";
import { examples, print, printJson } from "../output/output.js";

interface Flags {
  readonly long?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command("list")
    .description("list the catalogue's designs")
    .argument("[word...]", "keep the designs that have every word in their id, title, citation or fidelity")
    .option("-l, --long", "add each design's citation, notes, and parameters with their ranges")
    .option("--json", "print one JSON document")
    .addHelpText("after", examples("list", "list mul/ exact", "list --long momeni"))
    .action(run);
}

function run(words: string[], flags: Flags): void {
  const entries = search(words);
  if (flags.json) return printJson(entries);
  if (flags.long || entries.length === 1)
    return print(entries.map((entry) => `${entry.id}\n${entryText(entry)}`).join("\n\n"));

  const rows = entries.map(({ id, fidelity, title, parameters }) => [
    id,
    fidelity,
    title,
    parameters.map((parameter) => `${parameter.name}=${parameter.default}`).join(","),
  ]);
  const cells = [["id", "fidelity", "design", "parameters"], ...rows];
  // Lines that wrap are hard to scan, so a narrow terminal goes without the last column.
  const wraps = table(cells).some(({ length }) => length > (process.stdout.columns || Infinity));
  print(table(wraps ? cells.map((row) => row.slice(0, -1)) : cells).join("\n"));
  print(
    `\n${entries.length} designs. Add --long for citations and ranges, or see one with: inexact show ${entries[0].id}`,
  );
}

function search(words: readonly string[]): CatalogEntry[] {
  const all = catalog();
  const found = all.filter(({ id, title, citation, fidelity }) => {
    const text = [id, title, citation, fidelity].join(" ").toLowerCase();
    return words.every((word) => text.includes(word.toLowerCase()));
  });
  if (found.length > 0) return found;
  const [wanted, ids] = [words.join(" "), all.map(({ id }) => id)];
  throw new InexactError("option", `no design matches "${wanted}"${didYouMean(wanted, ids)}`);
}
