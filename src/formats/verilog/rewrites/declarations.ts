import { KEYWORDS } from "../keywords.js";
import { afterGroup, bracketsAt, nextOutside, type Token } from "../tokens.js";

export const DIRECTIONS = ["input", "output", "inout"];
export const PARAMETERS = ["parameter", "localparam"];
export const INTEGER_WIDTHS = new Map([
  ["byte", 8],
  ["shortint", 16],
  ["int", 32],
  ["integer", 32],
  ["longint", 64],
]);
const TYPE_WORDS = new Set([
  ...DIRECTIONS,
  ...PARAMETERS,
  ...INTEGER_WIDTHS.keys(),
  ...`wire reg logic bit const var static automatic signed unsigned genvar typedef enum struct union packed real time
    string type ref wand wor supply0 supply1`.split(/\s+/),
]);
const RESERVED = new Set(KEYWORDS);

/** `input signed [7:0] a, b [0:3]` is a type and two variables. */
export interface Declaration {
  readonly start: number;
  /** The index of the semicolon, comma or bracket after it. */
  readonly end: number;
  readonly type: readonly Token[];
  readonly variables: readonly Variable[];
  /** Whether it is in brackets, as the ports of a module or the arguments of a function are. */
  readonly isInList: boolean;
}

export interface Variable {
  readonly name: Token;
  readonly at: number;
  /** Its unpacked dimensions, each without its brackets. */
  readonly dimensions: readonly (readonly Token[])[];
  readonly brackets: readonly Token[];
  /** The equals sign and what follows, if it is given a value. */
  readonly initialiser: readonly Token[];
}

export const isPlainName = (token: Token | undefined): boolean =>
  token?.name !== undefined && !RESERVED.has(token.text);

export const has = ({ type }: Pick<Declaration, "type">, ...words: string[]): boolean =>
  type.slice(0, nextOutside(type, 0, "{")).some(({ text }) => words.includes(text));

/** The declaration that starts at `start`, where an item or a statement does, if it is one. */
export function declarationAt(tokens: readonly Token[], start: number, isInList: boolean): Declaration | undefined {
  // Plain Verilog may use a keyword of SystemVerilog as a name, so only what follows tells a name from a type.
  const isName = (at: number): boolean =>
    tokens[at].name !== undefined && /^[,;)=]$/.test(tokens[bracketsAt(tokens, at + 1).end].text);
  let at = start;
  for (let typeNames = 0; !isName(at);) {
    const { text } = tokens[at];
    if (at > start && (text === "[" || text === "{")) at = afterGroup(tokens, at);
    else if (at > start && text === "#" && tokens[at + 1].text)
      at = tokens[at + 1].text === "(" ? afterGroup(tokens, at + 1) : at + 2;
    else if (TYPE_WORDS.has(text)) at++;
    else if (isPlainName(tokens[at]) && tokens[at + 1].text === "::") at += 2;
    else if (isPlainName(tokens[at]) && typeNames++ === 0) at++;
    else return undefined;
  }
  if (at === start && !isInList) return undefined;

  const type = tokens.slice(start, at);
  const variables: Variable[] = [];
  for (; ; at++) {
    const { groups, end } = bracketsAt(tokens, at + 1);
    const next = Math.min(nextOutside(tokens, end, ",", ";", ")"), tokens.length - 1);
    const [brackets, initialiser] = [tokens.slice(at + 1, end), tokens.slice(end, next)];
    variables.push({ name: tokens[at], at, dimensions: groups, brackets, initialiser });
    at = next;
    if (tokens[at].text !== "," || !isName(at + 1)) return { start, end: at, type, variables, isInList };
  }
}
