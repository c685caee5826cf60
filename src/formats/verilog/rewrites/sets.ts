import { afterGroup, inline, positionsOf, replace, splitOutside, type Token } from "../tokens.js";
import { forEachStatement, headOf } from "./statements.js";

/** `x inside {1, [4:7]}` and `x ==? 4'b1??0` become comparisons. */
export function spellOutSets(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "inside", "==", "!=")) {
    const isSet = tokens[at].text === "inside";
    if (tokens[at + 1].text !== (isSet ? "{" : "?")) continue;
    const end = isSet ? afterGroup(tokens, at + 1) : at + 3;
    if (!isSet && !/^([);,?}]|&&|\|\|)$/.test(tokens[end].text)) continue;
    const start = operandBefore(tokens, at);
    const test = isMember(inline(tokens.slice(start, at)), tokens.slice(at + 2, isSet ? end - 1 : end));
    replace(tokens.slice(start, end), ` ${tokens[at].text === "!=" ? "!" : ""}(${test})`);
  }
}

/** `case (x) inside` becomes a search for the first test that holds. */
export function spellOutSetCases(tokens: readonly Token[]): void {
  if (positionsOf(tokens, "inside").length === 0) return;
  forEachStatement(tokens, "case", (statement) => {
    const head = headOf(statement);
    let at = head.length + 3;
    if (statement.tokens[at].text !== "inside") return;
    replace(statement.tokens.slice(1, ++at), "(1'b1)");
    for (const part of statement.parts) {
      const start = statement.tokens.indexOf(part.tokens[0], at);
      const members = statement.tokens.slice(at, start - 1);
      if (statement.tokens[at].text !== "default") replace(members, isMember(inline(head), members));
      at = start + part.tokens.length;
    }
  });
}

/** Where the left operand of the comparison at `at` starts: after an open bracket, or an operator that binds less. */
function operandBefore(tokens: readonly Token[], at: number): number {
  const isUnary = (place: number): boolean => !/[\w)\]}]$/.test(tokens[place - 1].text);
  for (let start = at, depth = 0; ; start--) {
    const { text } = tokens[start - 1];
    if (/^[)\]}]$/.test(text)) depth++;
    else if (/^[([{]$/.test(text) && depth-- === 0) return start;
    else if (depth === 0 && /^([=,;?:]|&&|\|\||[=!]==?|return)$/.test(text)) return start;
    else if (depth === 0 && /^[&|^]$/.test(text) && !isUnary(start - 1)) return start;
  }
}

function isMember(value: string, members: readonly Token[]): string {
  const tests = splitOutside(members, ",").map((member) => {
    if (member[0].text === "[") {
      const [low, high] = splitOutside(member.slice(1, -1), ":").map(inline);
      return [
        low.trim() === "$" ? "1'b1" : `(${value}) >= (${low})`,
        high.trim() === "$" ? "1'b1" : `(${value}) <= (${high})`,
      ].join(" && ");
    }
    const [, prefix, base, digits] = /^(\d*'([boh]))\s*(\w*[?xz][\w?]*)$/i.exec(inline(member).trim()) ?? [];
    if (!digits) return `(${value}) == (${inline(member)})`;
    // A leading wildcard extends to the left, so it becomes a run of ones that the size cuts short.
    const ones = { b: "1", o: "7", h: "f" }[base.toLowerCase()]!;
    const padded = /^[?xz]/i.test(digits) ? digits.padStart(Number.parseInt(prefix) || 32, "?") : digits;
    const wild = prefix + padded.replace(/[\da-f]/gi, "0").replace(/[?xz]/gi, ones);
    return `((${value}) | ${wild}) == ${prefix}${padded.replace(/[?xz]/gi, ones)}`;
  });
  return tests.join(" || ");
}
