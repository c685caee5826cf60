// Which module of a design is the top, in any language.
import { InexactError } from "../support/errors.js";
import { option, phrase, wordMessage } from "../support/messages.js";
import type { ReadOptions } from "./options.js";
import { looksLike } from "./ports/roles.js";
import { listOf, stemOf } from "./source.js";

/** A module that nothing but a testbench instantiates. */
export interface Root {
  readonly name: string;
  /** `range` is the text that gives a port of several bits its width. */
  readonly ports: readonly { readonly name: string; readonly isInput: boolean; readonly range?: string }[];
  readonly hasHierarchy: boolean;
}

/** More loose bits than this are the bits of words, as in a netlist that a tool wrote. */
const MOST_PINS_OF_A_CELL = 12;

const wordsOf = ({ ports }: Root, areInputs: boolean): Root["ports"] =>
  ports.filter(({ isInput, range }) => isInput === areInputs && range !== undefined);

/** What speaks for a module as the arithmetic circuit that its files are about. */
const MERITS: readonly ((root: Root) => boolean)[] = [
  (root) => wordsOf(root, true).length === 2 && wordsOf(root, false).length > 0,
  // A multiplexer or a shifter has a select.
  ({ ports }) =>
    ports.every(
      (port) =>
        !port.isInput ||
        port.range !== undefined ||
        (["clock", "reset", "enable", "start", "carryIn"] as const).some((role) => looksLike(role, port)),
    ),
  (root) => wordsOf(root, false).some(({ range }) => wordsOf(root, true).every((input) => input.range !== range)),
  ({ hasHierarchy }) => hasHierarchy,
  ({ name }) => /mul|div|sq(ua)?r/i.test(name),
];

/** The exact design beside an approximate one may look the better of the two. */
const REFERENCE = /(?<!in)(exact|accurate)|golden|reference|(^|_)ref($|_)/i;

export const narrow = <Item>(list: readonly Item[], keeps: (item: Item) => boolean): readonly Item[] =>
  list.some(keeps) ? list.filter(keeps) : list;

/** The root that the first file is named after, or else the one that looks most like arithmetic in every respect. */
export function preferredTop(roots: readonly Root[], files: readonly string[], options: ReadOptions): string {
  const namesOf = (list: readonly Root[]): string[] => [...new Set(list.map(({ name }) => name))];
  const isNamedBy = (file: string, { name }: Root): boolean => stemOf(file).toLowerCase() === name.toLowerCase();
  const isDesign = ({ ports }: Root): boolean => ports.length > MOST_PINS_OF_A_CELL || ports.some(({ range }) => range);
  const designs = options.cell ? roots : narrow(roots, isDesign);
  const named = narrow(designs, (root) => (files.length === 1 || !options.isFolder) && isNamedBy(files[0], root));
  const merits = new Map(
    named.map((root) => [
      root,
      [...MERITS.map((has) => !options.cell && has(root)), files.some((file) => isNamedBy(file, root))],
    ]),
  );
  const isNoWorse = (root: Root, other: Root): boolean =>
    merits.get(other)!.every((has, at) => !has || merits.get(root)![at]);
  const best = namesOf(narrow(named, (root) => named.every((other) => isNoWorse(root, other))));
  if (best.length > 1 || (namesOf(named).length > 1 && REFERENCE.test(best[0])))
    throw new InexactError("option", `several modules could be the top: ${listOf(namesOf(named))}`, {
      kind: "unclear-top",
      names: namesOf(named),
      advice: [phrase`Choose one with ${option("top")}`],
    });
  const others = namesOf(designs).filter((name) => name !== best[0]);
  const text = `took ${listOf(best)} as the top module, not ${listOf(others)}`;
  if (others.length > 0)
    options.onNote?.(wordMessage({ text, advice: [phrase`(see ${option("top")})`] }, options.nameOption));
  return best[0];
}
