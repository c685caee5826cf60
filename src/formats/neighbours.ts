// A design's missing modules are often in the files beside it, one to a file.
import { InexactError } from "../support/errors.js";
import type { Neighbour, ReadOptions } from "./options.js";
import { listOf, printable, roughTextOf, stemOf, type SourceFile } from "./source.js";
import { narrow } from "./top.js";

/** How to find definitions in the files of one language. */
export interface Language {
  readonly extension: RegExp;
  /** The text that defines `name`, without comments and blanks, if there is any. */
  readonly definitionIn: (text: string, name: string) => string | undefined;
}

/** The files beside `files` that define some of the `missing` names. */
export function neighboursDefining(
  missing: readonly string[],
  files: readonly SourceFile[],
  { extension, definitionIn }: Language,
  { findNeighbours, onNote }: ReadOptions,
): SourceFile[] {
  if (missing.length === 0 || !findNeighbours) return [];
  const neighbours = findNeighbours(extension).filter(({ name }) => !files.some((file) => file.name === name));
  const found = new Set<Neighbour>();
  const texts = new Map<Neighbour, string>();
  const textIn = (file: Neighbour): string => texts.get(file) ?? texts.set(file, roughTextOf(file.peek())).get(file)!;
  for (const name of missing) {
    const definitionOf = (file: Neighbour): string | undefined => definitionIn(textIn(file), name);
    const namesakes = neighbours.filter((file) => stemOf(file.name).toLowerCase() === name.toLowerCase());
    const definers = (namesakes.some(definitionOf) ? namesakes : neighbours).filter(definitionOf);
    const [first, ...others] = narrow(definers, (file) => found.has(file));
    if (!first) continue;
    if (others.some((file) => definitionOf(file) !== definitionOf(first)))
      throw new InexactError(
        "file",
        `${printable(name)} is not among the files given, and those beside them define it differently: ${listOf(definers.map((file) => file.name))}`,
        { advice: ["Give the one that is meant"] },
      );
    onNote?.(printable(`took ${name} from ${first.name}; to take another, give its file`));
    found.add(first);
  }
  return [...found].map((file) => file.take());
}
