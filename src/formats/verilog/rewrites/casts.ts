import {
  afterGroup,
  bracketsAt,
  inline,
  isClosing,
  isOpening,
  openBracket,
  positionsOf,
  replace,
  surround,
  type Token,
} from "../tokens.js";
import { has, INTEGER_WIDTHS, isPlainName } from "./declarations.js";
import { scopesOf } from "./scopes.js";
import { shapeOf } from "./words.js";

const BITS = ["logic", "bit", "reg"];

export const NARROWING_CAST = "Static cast with zero or negative size";

/**
 * A cast is an assignment to its type. In Yosys `int'(a)` keeps the sign of `a`, and the constants in `8'(-4'sd6 >> 1)`
 * are worked out before they are widened. So the sign is spelt out, and a zero of the full width joins the value.
 *
 * Yosys also works out the expression around a cast at the width of its operand, if that is the wider. Where this could
 * show, the size of such a cast becomes 0, at which Yosys stops with `NARROWING_CAST`.
 */
export function spellOutCasts(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "'").reverse()) {
    const type = tokens[at - 1];
    if (tokens[at + 1].text !== "(" || !type) continue;
    const width = INTEGER_WIDTHS.get(type.text) ?? (BITS.includes(type.text) ? 1 : undefined);
    if (!width && !isPlainName(type) && !/^[\d)]/.test(type.text)) continue;
    const scopes = scopesOf(tokens);
    const typedef = scopes.entityAt(at - 1)?.declarations.find(({ declaration }) => has(declaration, "typedef"));
    let start = type.text === ")" ? openBracket(tokens, at - 1) : at - 1;
    if (type.text === ")" && tokens[start - 1]?.text.startsWith("$")) start--;
    if (width) type.output = String(width);
    const end = afterGroup(tokens, at + 1);
    const value = tokens.slice(at + 2, end - 1);
    // A plain number has 32 bits.
    if (value.length === 1 && /^\d+$/.test(value[0].text))
      value[0].output = `${BigInt(value[0].text).toString(2).length + 1}'sd${value[0].text}`;
    const zero = `$signed(${inline(tokens.slice(start, at))}'(1'sb0))`;
    const fits = `$bits(${inline(value)}) <= $bits(${zero})`;
    surround(value, "(", `) | ${zero}`);
    if (dependsOnWidth(tokens, start, end)) replace(tokens.slice(start, at), `(${fits} ? $bits(${zero}) : 0)`);
    if (!typedef && !width) continue;
    const isSigned = typedef ? shapeOf(scopes, typedef.declaration, typedef.variable).isSigned : width !== 1;
    surround(tokens.slice(start, end), isSigned ? " $signed(" : " $unsigned(", ")");
  }
}

const CARRIES_UP = /^([-+*~]|\*\*|<<<?|~\^|\^~)$/;
const READS_HIGH_BITS = /^([/%!]|[<>]=?|[=!]==?)$/;
const ENDS_OPERAND = /^([,;?:]|&&|\|\||[-+]:|return|begin|end|else|(<<<?|>>>?|[-+*/%&|^])?=)$/;

/** Outside all brackets, the first `<=` of a statement assigns, and any other compares. */
function assigns(tokens: readonly Token[], at: number): boolean {
  if (tokens[at].text !== "<=") return false;
  let before = at - 1;
  while (before > 0 && !/^(;|<?=|return)$/.test(tokens[before].text))
    before = (isClosing(tokens[before]) ? openBracket(tokens, before) : before) - 1;
  return before <= 0 || tokens[before].text === ";";
}

/** Whether the expression around the operand from `start` to `end` may give other low bits if it is made wider. */
function dependsOnWidth(tokens: readonly Token[], start: number, end: number): boolean {
  const operators: string[] = [];
  const isGroup = (open: number): boolean =>
    tokens[open].text === "(" && !/[\w']$/.test(tokens[open - 1].text.replace("return", ""));
  const collect = (from: number, to: number): void => {
    for (let at = from; at < to; at = isOpening(tokens[at]) && !isGroup(at) ? afterGroup(tokens, at) : at + 1)
      if (!/^[\w$'()[{.]/.test(tokens[at].text)) operators.push(tokens[at].text);
  };
  for (;;) {
    const open = openBracket(tokens, start);
    const stops = (at: number): boolean => ENDS_OPERAND.test(tokens[at].text) || (open < 0 && assigns(tokens, at));
    let [first, last] = [start, end];
    while (first > open + 1 && !stops(first - 1))
      first = isClosing(tokens[first - 1]) ? openBracket(tokens, first - 1) : first - 1;
    while (tokens[last].text && !isClosing(tokens[last]) && !ENDS_OPERAND.test(tokens[last].text))
      last = isOpening(tokens[last]) ? afterGroup(tokens, last) : last + 1;
    collect(first, start);
    collect(end, last);
    const isTested = /^(\?|&&|\|\|)$/.test(tokens[last].text) || /^(&&|\|\|)$/.test(tokens[first - 1]?.text);
    const isAlone =
      open >= 0 &&
      (tokens[open].text === "[" || /^(if|while|repeat|case[xz]?|\$(un)?signed)$/.test(tokens[open - 1].text));
    const carries = operators.some((text) => CARRIES_UP.test(text));
    if (operators.some((text) => text.startsWith(">>")) || (tokens[open]?.text === "{" && operators.length > 0))
      return true;
    if (carries && (isTested || isAlone || operators.some((text) => READS_HIGH_BITS.test(text)))) return true;
    if (isTested || open < 0 || !(isGroup(open) || /^\$(un)?signed$/.test(tokens[open - 1].text))) return false;
    [start, end] = [isGroup(open) ? open : open - 1, afterGroup(tokens, open)];
  }
}

/** Some bits of a signed member of a struct are unsigned, which in Yosys they are not. */
export function unsignMemberBits(tokens: readonly Token[]): void {
  if (positionsOf(tokens, "struct", "union").length === 0) return;
  const scopes = scopesOf(tokens);
  for (const { declarations, uses } of scopes.entities) {
    if (!declarations.some(({ declaration, variable }) => shapeOf(scopes, declaration, variable).isStruct)) continue;
    for (const at of uses) {
      const first = bracketsAt(tokens, at + 1).end;
      let end = first;
      while (tokens[end].text === "." && tokens[end + 1].name) end = bracketsAt(tokens, end + 2).end;
      if (end > first && tokens[end - 1].text === "]" && !scopes.isWritten(at))
        surround(tokens.slice(at, end), " $unsigned(", ")");
    }
  }
}
