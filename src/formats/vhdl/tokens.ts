export interface Token {
  /** As it is written. */
  readonly text: string;
  /** In lower case, as VHDL compares names. */
  readonly word: string;
  readonly start: number;
}

/** A tick after a name or a bracket starts an attribute, and no character such as `'1'`. */
const TOKEN = /--.*|\/\*[^]*?\*\/|"(?:[^"\n]|"")*"|(?<![\w)])'.'|\\[^\\\n]*\\|\w+|:=|=>|<=|\S/g;

/** Without the comments. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: start } of source.matchAll(TOKEN))
    if (!/^(--|\/\*)/.test(text)) tokens.push({ text, word: /^\w/.test(text) ? text.toLowerCase() : text, start });
  return tokens;
}

export const endOf = ({ start, text }: Token): number => start + text.length;

/** The index after the bracket that closes the one at `open`. */
export function afterBrackets(tokens: readonly Token[], open: number): number {
  let [at, depth] = [open, 0];
  do depth += Number(tokens[at].text === "(") - Number(tokens[at].text === ")");
  while (++at < tokens.length && depth > 0);
  return at;
}

/** Cuts at each `separator` that is outside brackets. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    if (depth === 0 && token.word === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

/** The tokens on one line, with a blank wherever they had anything between them. */
export const spell = (tokens: readonly Token[]): string =>
  tokens.map((token, at) => (at > 0 && endOf(tokens[at - 1]) < token.start ? " " : "") + token.text).join("");

/** Text in place of tokens. */
export type Edits = Map<Token, string>;
