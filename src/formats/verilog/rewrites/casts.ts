import { afterGroup, bracketsAt, inline, openBracket, positionsOf, surround, type Token } from "../tokens.js";
import { has, INTEGER_WIDTHS, isPlainName } from "./declarations.js";
import { scopesOf } from "./scopes.js";
import { shapeOf } from "./words.js";

const BITS = ["logic", "bit", "reg"];

/**
 * A cast is an assignment to its type. In Yosys `int'(a)` keeps the sign of `a`, and the constants in `8'(-4'sd6 >> 1)`
 * are worked out before they are widened. So the sign is spelt out, and a zero of the full width joins the value.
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
    surround(tokens.slice(at + 2, end - 1), "(", `) | $signed(${inline(tokens.slice(start, at))}'(0))`);
    if (!typedef && !width) continue;
    const isSigned = typedef ? shapeOf(scopes, typedef.declaration, typedef.variable).isSigned : width !== 1;
    surround(tokens.slice(start, end), isSigned ? " $signed(" : " $unsigned(", ")");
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
