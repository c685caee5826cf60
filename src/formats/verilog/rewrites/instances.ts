import { afterGroup, bracketsAt, nextOutside, type Token } from "../tokens.js";
import { isPlainName } from "./declarations.js";

export const GATES = ["and", "nand", "or", "nor", "xor", "xnor", "not", "buf"];

/** One instance of a module or a gate. A statement may have several, which share its `type`. */
export interface Instance {
  /** The indices of its type, and of its own first token. */
  readonly type: number;
  readonly start: number;
  readonly name?: Token;
  readonly isArray: boolean;
  readonly pins: readonly Argument[];
}

/** What is connected to a port, or passed to a function. It ends before `end`. */
export interface Argument {
  readonly port?: string;
  readonly start: number;
  readonly end: number;
}

/** The instances of the statement that starts at `type`, if that is what it holds. */
export function instancesAt(tokens: readonly Token[], type: number, modules: ReadonlySet<string>): Instance[] {
  // A module may be named `cell` or `design`, though the standard reserves the word.
  if (!isPlainName(tokens[type]) && !GATES.includes(tokens[type].text) && !modules.has(tokens[type].text)) return [];
  let start = type + 1;
  if (tokens[start].text === "#") start = tokens[start + 1].text === "(" ? afterGroup(tokens, start + 1) : start + 2;
  const instances: Instance[] = [];
  for (;;) {
    const name = tokens[start]?.name === undefined ? undefined : tokens[start];
    const { groups, end: open } = bracketsAt(tokens, name ? start + 1 : start);
    if (tokens[open]?.text !== "(") return [];
    instances.push({ type, start, name, isArray: groups.length > 0, pins: argumentsAt(tokens, open) });
    start = afterGroup(tokens, open) + 1;
    if (tokens[start - 1].text !== ",") return tokens[start - 1].text === ";" ? instances : [];
  }
}

export function argumentsAt(tokens: readonly Token[], open: number): Argument[] {
  const list: Argument[] = [];
  for (let start = open + 1, end = open; tokens[end].text !== ")"; start = end + 1) {
    end = nextOutside(tokens, start, ",", ")");
    const isNamed = tokens[start].text === "." && tokens[start + 2]?.text === "(";
    list.push(isNamed ? { port: tokens[start + 1].name, start: start + 3, end: end - 1 } : { start, end });
  }
  return list;
}
