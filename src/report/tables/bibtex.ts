// The papers behind a comparison, from the catalogue's citations: authors, "title", venue volume(number), year.
import type { Comparison } from "../../analysis/explore/compare.js";
import { COMPRESSOR_FAMILIES } from "../../catalog/cell/compressors.js";
import { definitions } from "../../catalog/index.js";
import { parseSpec } from "../../catalog/spec.js";
import { checkObject } from "../../support/checks.js";
import { latexText } from "./latex.js";

export interface Reference {
  readonly key: string;
  readonly type: string;
  readonly fields: Readonly<Record<string, string | undefined>>;
}

const CITATION = /^(?<authors>[^"]+), "(?<title>.+)"(?:, (?<venue>.*?))??(?:,? (?<year>\d{4}))?$/;
const UNTITLED = /^(?<authors>(?:[A-Z]\. )+\w+(?: and (?:[A-Z]\. )+\w+)?), (?:(?<venue>.+), )?(?<year>\d{4})$/;
const JOURNAL = /^(?<journal>.+) (?<volume>[A-Z\d-]*\d[A-Z-]*)(?:\((?<number>\d+)\))?$/;

/** A key takes the title's first word that tells it from its author's others. */
const COMMON_WORDS = /^(approximate|adder|analysis|design|some|with)$/i;

function placeOf(venue: string | undefined): Pick<Reference, "type" | "fields"> {
  if (venue === undefined || /^arXiv|dissertation/.test(venue))
    return { type: "misc", fields: { howpublished: venue } };
  if (venue.startsWith("PhD thesis, "))
    return { type: "phdthesis", fields: { school: venue.replace("PhD thesis, ", "") } };
  const journal = JOURNAL.exec(venue)?.groups ?? (venue.includes("Trans.") && { journal: venue });
  return journal ? { type: "article", fields: journal } : { type: "inproceedings", fields: { booktitle: venue } };
}

/** The original paper, and not the work that a design was built from, unless the catalogue knows only that. */
export function referenceOf(citation: string): Reference | undefined {
  const works = citation.split(", as described in ");
  const found = [CITATION, UNTITLED].flatMap((form) => works.map((work) => form.exec(work)?.groups)).find(Boolean);
  if (!found) return undefined;
  const { authors, title, venue, year } = found as Record<string, string | undefined>;
  const names = authors!.replace(" et al.", ", others").split(/, | and /);
  const surname = names[0]
    .replace(/ Jr\.$/, "")
    .split(" ")
    .at(-1)!;
  const word = title?.match(/\b[a-z]{4,}/gi)?.find((word) => !COMMON_WORDS.test(word)) ?? "";
  const author = names.map((name) => name.replace(/^(.*) (\S+) Jr\.$/, "$2, Jr., $1")).join(" and ");
  const { type, fields } = placeOf(venue);
  return {
    key: `${surname}${year ?? ""}${word}`.toLowerCase().replace(/\W/g, ""),
    type,
    fields: { author, title, ...fields, year },
  };
}

/** A tree of some cells is credited to those cells' papers. A user's file or table has none. */
export function referencesOf(circuit: string): Reference[] {
  const citationOf = (id: string): string[] =>
    definitions().flatMap((design) => (design.id === id ? design.citation : []));
  const id = circuit.split(":")[0];
  if (id !== "mul/compressor") return citationOf(id).flatMap((citation) => referenceOf(citation) ?? []);
  const { given } = parseSpec(circuit);
  const cells = ["cell", "upper"].flatMap((name) => given.get(name)?.replace(/^cell\//, "") ?? []);
  const familyOf = (cell: string): string =>
    Object.keys(COMPRESSOR_FAMILIES).find((name) => COMPRESSOR_FAMILIES[name].includes(cell)) ?? cell;
  const citations = new Set(cells.flatMap((cell) => citationOf(`cell/${familyOf(cell)}`)));
  return [...citations].flatMap((citation) => referenceOf(citation) ?? []);
}

function entryText({ key, type, fields }: Reference): string {
  // A second pair of braces keeps a title's capitals.
  const lines = Object.entries(fields).flatMap(([name, text]) =>
    text === undefined ? [] : `  ${name} = {${name === "title" ? `{${latexText(text)}}` : latexText(text)}},\n`,
  );
  return `@${type}{${key},\n${lines.join("")}}\n`;
}

/** A BibTeX entry for each paper behind the baselines and the catalogue's designs among `circuits`. */
export function bibtex(comparison: Comparison, circuits = comparison?.circuits): string {
  checkObject("the comparison", "a result of compare or explore", comparison, "measures");
  const references = [...comparison.baselines, ...circuits].flatMap(({ circuit }) => referencesOf(circuit));
  const entries = new Map(references.map((reference) => [reference.key, entryText(reference)]));
  return ["% Written by inexact.\n", ...entries.values()].join("\n");
}
