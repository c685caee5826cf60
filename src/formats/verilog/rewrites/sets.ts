import { printable } from "../../source.js";
import { afterGroup, bracketsAt, inline, isClosing, isOpening, openBracket, Refusal } from "../tokens.js";
import { replace, splitOutside, type Token } from "../tokens.js";
import { scopesOf } from "./scopes.js";
import { endOf, forEachStatement, headOf, nextColon, procedures, walk } from "./statements.js";

/** The binary operators that bind at least as tightly as `inside`, and those that bind as `==?` does. */
const RELATIONAL = /^(\*\*|[-+*/%]|<<<?|>>>?|[<>]=?|inside)$/;
const EQUALITY = /^[=!]=[=?]?$/;
const UNARY = /^([-+!~&|^]|~[&|^]|\^~)$/;
const BEFORE_EXPRESSION = /^(return|else|begin|end|case[xz]?|if|default|inside)$/;

/** `x inside {1, [4:7]}` and `x ==? 4'b1??0` become comparisons. */
export function spellOutSets(tokens: readonly Token[]): void {
  const tests = tokens.flatMap(({ text }, at) => {
    if (text === "==?" || text === "!=?") return [{ at, end: operandEnd(tokens, at + 1) }];
    return text === "inside" && tokens[at + 1].text === "{" ? [{ at, end: afterGroup(tokens, at + 1) }] : [];
  });
  if (tests.length === 0) return;
  // An expression starts no earlier than its statement, and after the `<=` that assigns it.
  const floors = new Set<number>();
  for (const procedure of procedures(tokens))
    walk(procedure, (statement) => {
      const { start, kind, parts } = statement;
      if (kind.startsWith("case")) floors.add(afterGroup(tokens, start + 1));
      let at = start;
      while (parts.length === 0 && at < endOf(statement) && !/^(<?=|return)$/.test(tokens[at].text))
        at = isOpening(tokens[at]) ? afterGroup(tokens, at) : at + 1;
      if (parts.length === 0) floors.add(at + 1);
    });
  // In this order, a test inside another is already spelt out when that is copied.
  for (const { at, end } of tests.sort((x, y) => x.end - y.end || y.at - x.at)) {
    const isSet = tokens[at].text === "inside";
    const start = operandStart(tokens, at, isSet, floors);
    const [first, last] = isSet ? [at + 2, end - 1] : [at + 1, end];
    const value = atCommonWidth(inline(tokens.slice(start, at)), isSet ? [tokens.slice(first, last)] : []);
    const test = isMember(tokens, value, first, last);
    replace(tokens.slice(start, end), tokens[at].text === "!=?" ? `(!(${test}))` : `(${test})`);
  }
}

/** `case (x) inside` becomes a search for the first test that holds. */
export function spellOutSetCases(tokens: readonly Token[]): void {
  forEachStatement(tokens, "case", (statement) => {
    const at = afterGroup(tokens, statement.start + 1);
    const head = inline(headOf(statement));
    if (tokens[at].text !== "inside") return;
    replace(tokens.slice(statement.start + 1, at + 1), "(1'b1)");
    const labels = statement.parts.flatMap((part, index) => {
      const start = index === 0 ? at + 1 : endOf(statement.parts[index - 1]);
      return tokens[start].text === "default" ? [] : { start, end: part.start - 1 };
    });
    const value = atCommonWidth(
      head,
      labels.map(({ start, end }) => tokens.slice(start, end)),
    );
    for (const { start, end } of labels) replace(tokens.slice(start, end), isMember(tokens, value, start, end));
  });
}

/** As in a `case`, the value and all members are compared at the width of the widest, and signed only if all are. */
function atCommonWidth(value: string, sets: readonly Token[][]): string {
  const members = sets
    .flatMap((set) => splitOutside(set, ","))
    .flatMap((member) => {
      const colon = nextColon(member, 1);
      return member[0]?.text === "[" ? [member.slice(1, colon), member.slice(colon + 1, -1)] : [member];
    });
  // Only the type of a number counts here.
  const texts = members.map((member) =>
    inline(member)
      .trim()
      .replace(/^\d+$/, "0")
      .replace(/('s?)[bodh]\s*[\w?]+/gi, "$1b0"),
  );
  const types = [...new Set(texts)].filter((text) => text !== "$" && text !== "");
  return types.length < 2 ? value : `(${value}) | (1'sb0 & (${types.map((text) => `(${text} )`).join(" | ")}))`;
}

const endsOperand = (token: Token): boolean =>
  isClosing(token) || (/^[\w$\\"]|^'./.test(token.text) && !BEFORE_EXPRESSION.test(token.text));

/** Where the left operand of the operator at `at` starts. */
function operandStart(tokens: readonly Token[], at: number, isRelational: boolean, floors: Set<number>): number {
  let start = at;
  while (start > 1 && !floors.has(start)) {
    const previous = tokens[start - 1];
    const { text } = previous;
    const isUnary = UNARY.test(text) && (floors.has(start - 1) || !endsOperand(tokens[start - 2]));
    const binds = RELATIONAL.test(text) || (!isRelational && EQUALITY.test(text));
    if (isClosing(previous)) start = openBracket(tokens, start - 1);
    else if (endsOperand(previous) || isUnary || binds || /^[.']$/.test(text)) start--;
    else break;
  }
  return start;
}

/** The index after the right operand of an equality, which starts at `start`. */
function operandEnd(tokens: readonly Token[], start: number): number {
  for (let at = start; ;) {
    const { text } = tokens[at];
    const isUnary = UNARY.test(text) && !endsOperand(tokens[at - 1]);
    if (isOpening(tokens[at])) at = afterGroup(tokens, at);
    else if (isClosing(tokens[at])) return at;
    else if (endsOperand(tokens[at]) || isUnary || RELATIONAL.test(text) || /^[.']$/.test(text)) at++;
    else return at;
  }
}

/** The test for `value` to be one of the members from `start` to `end`. */
function isMember(tokens: readonly Token[], value: string, start: number, end: number): string {
  const scopes = scopesOf(tokens);
  const tests = splitOutside(tokens.slice(start, end), ",").map((member) => {
    const at = start;
    start += member.length + 1;
    if (member.length === 0) throw new Refusal(tokens[at], "syntax error: a value is missing");
    if (member[0].text === "[") {
      const colon = nextColon(member, 1);
      const bounds = [member.slice(1, colon), member.slice(colon + 1, -1)].map((bound) => inline(bound).trimStart());
      const [low, high] = bounds.map((bound, side) =>
        bound === "$" ? "1'b1" : `(${value}) ${side ? "<=" : ">="} (${bound})`,
      );
      return `${low} && ${high}`;
    }
    const { variable } = scopes.entityAt(at)?.declarations.at(-1) ?? {};
    if (variable && bracketsAt(member, 1).groups.length < variable.dimensions.length)
      throw new Refusal(member[0], `the array ${printable(member[0].text)} in a set is not read; list its words`);
    const words = member.filter(({ text }) => text !== "(" && text !== ")");
    const test = words.length === 1 ? wildcardTest(value, words[0].text) : undefined;
    const hasWildcard = ({ text }: Token): boolean => /^[\d_\s]*'(s?[bodh].*)?[?xz]/i.test(text);
    const isWild = (token: Token, offset: number): boolean =>
      hasWildcard(token) ||
      (scopes.entityAt(at + offset)?.declarations.some(({ variable }) => variable.initialiser.some(hasWildcard)) ??
        false);
    if (!test && member.some(isWild))
      throw new Refusal(member[0], "a wildcard is only read in a number that stands alone in the set or after ==?");
    return test ?? `(${value}) == (${inline(member)})`;
  });
  return tests.join(" || ");
}

const DIGIT_BITS: Readonly<Record<string, number | undefined>> = { b: 1, o: 3, h: 4 };

/** The comparison of `value` with a number that has `?`, `x` or `z` in it. It is as wide and as signed as `==` would be. */
function wildcardTest(value: string, number: string): string | undefined {
  const [, size, sign, base, digits] =
    /^(\d*)'(s?)([bodh]?)([\da-f]*[?xz][\da-f?xz]*)$/.exec(number.toLowerCase().replace(/[\s_]/g, "")) ?? [];
  if (!digits) return undefined;
  const each = DIGIT_BITS[base] ?? 1;
  const written = digits.replace(/./g, (digit) =>
    /[?xz]/.test(digit) ? "?".repeat(each) : Number.parseInt(digit, 16).toString(2).padStart(each, "0"),
  );
  // A leading wildcard extends to the left: to the number's size or, without one, as far as the other side goes.
  const fill = written.startsWith("?") ? "?" : "0";
  const isOpen = !size && fill === "?";
  const width = Math.min(Number(size) || Math.max(32, written.length), 2 ** 16);
  const bits = written.padStart(width, fill).slice(-width);
  const constant = (fixed: string | undefined, wild: string): string =>
    `${width}'${sign}b${bits.replace(/./g, (bit) => (bit === "?" ? wild : (fixed ?? bit)))}`;
  return isOpen
    ? `((${value}) & ${constant("1", "0")}) == ${constant(undefined, "0")}`
    : `((${value}) | ${constant("0", "1")}) == ${constant(undefined, "1")}`;
}
