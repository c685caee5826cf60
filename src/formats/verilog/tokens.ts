/**
 * Verilog is left to Yosys to parse. Tokens are enough to see where modules begin and end, and to rewrite the few
 * constructs that Yosys lacks. No rewrite moves a line, so Yosys's line numbers stay true.
 */
export interface Token {
  /** The blanks, comments and attributes before it. */
  readonly lead: string;
  readonly text: string;
  /** For an identifier or a keyword: the name, without the backslash of an escaped one. */
  readonly name?: string;
  readonly line: number;
  /** What Yosys is given in its place. */
  output: string;
}

/** A construct that cannot be read rightly. Its line is one of the preprocessed text. */
export class Refusal extends Error {
  readonly line: number;

  constructor({ line }: Pick<Token, "line">, problem: string) {
    super(problem);
    this.line = line;
  }
}

const BLANK = /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)|\(\*(?!\s*\))[^]{0,4096}?\*\)/y;
const STRING = /"(?:\\.|[^"\\\n]){0,4096}"/;
const TOKEN = new RegExp(
  [
    /([a-z_][\w$]*)|\\(\S+)/,
    // A definition goes on past a backslash at the end of a line, and through a comment of several lines.
    new RegExp(String.raw`\`define\b(?:\\[ \t]*\n|${STRING.source}|\/\/(?:.*\\[ \t]*\n|.*)|\/\*[^]*?\*\/|\w+|.)*`),
    /[`$][\w$]+|``|`"|`\\`"/,
    STRING,
    /(?:\d[\d_]*[ \t]*)?'s?[bodh][ \t]*[\w?]+|'[01xz]\b|\d[\w.]*/,
    /(?:<<<?|>>>?|[-+*/%&|^<>])=|[=!]=[=?]?|<<<?|>>>?|&&|\|\||\*\*|\+\+|--|~[&|^]|\^~|::|[-+]:|[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "iy",
);

/** The last token is an empty one, which holds the blanks at the end. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineEnd] = [1, source.indexOf("\n")];
  for (let at = 0; ;) {
    const start = at;
    for (BLANK.lastIndex = at; BLANK.test(source);) at = BLANK.lastIndex;
    for (; lineEnd >= 0 && lineEnd < at; line++) lineEnd = source.indexOf("\n", lineEnd + 1);
    TOKEN.lastIndex = at;
    const [text = "", simple, escaped] = TOKEN.exec(source) ?? [];
    tokens.push({ lead: source.slice(start, at), text, name: simple ?? escaped, line, output: text });
    if (text === "") return tokens;
    at += text.length;
  }
}

/** An attribute goes when the token after it does. */
export const render = (tokens: readonly Token[]): string =>
  tokens.map(({ lead, output }) => (output ? lead + output : lead.replace(/\(\*.*\*\)/, " "))).join("");

/** The tokens on one line, as they have been rewritten so far, to be moved elsewhere. */
export const inline = (tokens: readonly Token[]): string =>
  tokens.map(({ lead, output }) => (lead ? " " : "") + output + (output.includes("\\") ? " " : "")).join("");

/** Hides tokens from Yosys. */
export function blank(tokens: readonly Token[]): void {
  for (const token of tokens) token.output = "";
}

/** Refuses brackets that do not pair, so that no rewrite has to reckon with them. */
export function checkBrackets(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (const token of tokens) {
    if (isOpening(token)) open.push(token);
    else if (isClosing(token) || (open.length > 0 && ["", "endmodule"].includes(token.text))) {
      const last = open.pop();
      if (!last) throw new Refusal(token, `syntax error: this ${token.text} closes nothing`);
      if (!["()", "[]", "{}"].includes(last.text + token.text))
        throw new Refusal(last, `syntax error: this ${last.text} is never closed`);
    }
  }
}

/** The index of the innermost bracket that is open at `at`; for a closing bracket, that is its partner. */
export function openBracket(tokens: readonly Token[], at: number): number {
  for (let start = at - 1, depth = 0; start >= 0; start--) {
    if (isClosing(tokens[start])) depth++;
    else if (isOpening(tokens[start]) && depth-- === 0) return start;
    else if (depth === 0 && /^(begin|module|assign)$/.test(tokens[start].text)) break;
  }
  return -1;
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

export const isOpening = ({ text }: Token): boolean => text === "(" || text === "[" || text === "{";
export const isClosing = ({ text }: Token): boolean => text === ")" || text === "]" || text === "}";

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
  if (tokens.length > 0) tokens[0].output = ` ${text} `;
}

export function surround(tokens: readonly Token[], before: string, after: string): void {
  if (tokens.length === 0) return;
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
