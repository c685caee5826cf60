/**
 * Verilog is left to Yosys to parse. Tokens are enough to see where modules begin and end, and to rewrite the few
 * constructs that Yosys lacks. No rewrite moves a line, so Yosys's line numbers stay true.
 */
export interface Token {
  /** The blanks and comments before it. */
  readonly lead: string;
  readonly text: string;
  /** For an identifier or a keyword: the name, without the backslash of an escaped one. */
  readonly name?: string;
  /** What Yosys is given in its place. */
  output: string;
}

const BLANK = /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const TOKEN =
  /([a-z_][\w$]*)|\\(\S+)|`define(?:.*\\\n)*.*|`(?:ifn?def|elsif|undef)\s+\w+|[`$]\w+|"(?:\\.|[^"\\\n]){0,4096}"|\d*'s?[bodh]\s*[\w?]+|\d[\w.]*|&&|\|\||::|[=!]==?|[^]/iy;

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ;) {
    const start = at;
    for (BLANK.lastIndex = at; BLANK.test(source);) at = BLANK.lastIndex;
    const lead = source.slice(start, at);
    TOKEN.lastIndex = at;
    const [text = "", simple, escaped] = TOKEN.exec(source) ?? [];
    tokens.push({ lead, text, name: simple ?? escaped, output: text });
    if (text === "") return tokens;
    at += text.length;
  }
}

export const render = (tokens: readonly Token[]): string => tokens.map(({ lead, output }) => lead + output).join("");

/** The tokens on one line, to be moved elsewhere. */
export const inline = (tokens: readonly Token[]): string =>
  tokens.map(({ lead, text }) => (lead ? " " : "") + text + (text.startsWith("\\") ? " " : "")).join("");

export const originalText = (tokens: readonly Token[]): string => tokens.map(({ lead, text }) => lead + text).join("");

export const lineOf = (tokens: readonly Token[], index: number): number =>
  originalText(tokens.slice(0, index + 1)).split("\n").length;

/** Hides tokens from Yosys, but for the directives that the rest of the file may rely on. */
export function blank(tokens: readonly Token[]): void {
  for (const token of tokens) {
    if (!/^`(define|undef|ifn?def|elsif|else|endif)\b/.test(token.text)) token.output = token.text.replace(/.+/g, "");
  }
}

/** The index just past the bracket that closes the one at `open`. */
export function afterGroup(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    if (isOpening(tokens[at])) depth++;
    else if (isClosing(tokens[at]) && --depth === 0) return at + 1;
  }
  return tokens.length;
}

/** The index of the first of `marks` from `start` on that is outside all brackets, or the end. */
export function nextOutside(tokens: readonly Token[], start: number, ...marks: string[]): number {
  let at = start;
  while (at < tokens.length && !marks.includes(tokens[at].text))
    at = isOpening(tokens[at]) ? afterGroup(tokens, at) : at + 1;
  return at;
}

/** The parts between the separators that are outside all brackets. */
export function splitOutside(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [];
  for (let start = 0, end; start <= tokens.length; start = end + 1) {
    end = nextOutside(tokens, start, separator);
    parts.push(tokens.slice(start, end));
  }
  return parts;
}

const isOpening = ({ text }: Token): boolean => text === "(" || text === "[" || text === "{";
const isClosing = ({ text }: Token): boolean => text === ")" || text === "]" || text === "}";

/** The indices of the tokens that are one of `words`. */
export function positionsOf(tokens: readonly Token[], ...words: string[]): number[] {
  const positions: number[] = [];
  tokens.forEach(({ text }, at) => words.includes(text) && positions.push(at));
  return positions;
}

/** Each run of tokens from `opener` to the next `closer`, both included. */
export function spansOf(tokens: readonly Token[], opener: string, closer: string): Token[][] {
  const spans: Token[][] = [];
  let start = -1;
  for (const at of positionsOf(tokens, opener, closer)) {
    if (tokens[at].text === opener) start = start < 0 ? at : start;
    else if (start >= 0) {
      spans.push(tokens.slice(start, at + 1));
      start = -1;
    }
  }
  return spans;
}

export function replace(tokens: readonly Token[], text: string): void {
  blank(tokens);
  tokens[0].output = text + tokens[0].output;
}

export function surround(tokens: readonly Token[], before: string, after: string): void {
  tokens[0].output = `${before} ${tokens[0].output}`;
  tokens[tokens.length - 1].output += ` ${after} `;
}

/** The groups in square brackets from `start` on, each without its brackets, and the index after the last. */
export function bracketsAt(tokens: readonly Token[], start: number): { groups: Token[][]; end: number } {
  const groups: Token[][] = [];
  let end = start;
  while (tokens[end]?.text === "[") groups.push(tokens.slice(end + 1, (end = afterGroup(tokens, end)) - 1));
  return { groups, end };
}
