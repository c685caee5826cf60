import { afterBrackets, type Token } from "./tokens.js";
import type { DesignUnit } from "./units.js";

/** How the values of a type are made of bits. An integer is signed if its range says so, which only GHDL can work out. */
export type Layout =
  | { readonly kind: "bit" | "boolean" | "integer" }
  | { readonly kind: "array"; readonly element: Layout; readonly signed: boolean };

const BIT: Layout = { kind: "bit" };

/** The layout of a subtype such as `unsigned(7 downto 0)`. Records, reals and enumerations have none here. */
export function layoutOf(type: readonly Token[], units: readonly DesignUnit[], depth = 0): Layout | undefined {
  let at = 0;
  while (type[at + 1]?.text === ".") at += 2;
  const mark = type[at]?.word ?? "";
  if (mark === "range" || /^(integer|natural|positive)$/.test(mark)) return { kind: "integer" };
  if (mark === "array") {
    const close = afterBrackets(type, at + 1);
    const hasOneIndex = type.slice(at, close).every(({ text }) => text !== ",");
    const element = hasOneIndex ? layoutOf(type.slice(close + 1), units, depth + 1) : undefined;
    return element && element.kind !== "integer" ? { kind: "array", element, signed: false } : undefined;
  }
  if (/^(std_u?logic|bit|x01z?|ux01z?)$/.test(mark)) return BIT;
  if (mark === "boolean") return { kind: "boolean" };
  if (/^((std_u?logic|bit)_vector|(u_|unresolved_)?((un)?signed|[su]fixed))$/.test(mark))
    return { kind: "array", element: BIT, signed: /(^|_)(signed|sfixed)$/.test(mark) };
  const definition = depth < 16 ? definitionOf(mark, units) : undefined;
  return definition && layoutOf(definition, units, depth + 1);
}

function definitionOf(mark: string, units: readonly DesignUnit[]): readonly Token[] | undefined {
  for (const { tokens } of units.filter(({ kind }) => kind === "package")) {
    const at = tokens.findIndex(({ word }, at) => /^(sub)?type$/.test(word) && tokens[at + 1]?.word === mark);
    if (at >= 0)
      return tokens.slice(
        at + 3,
        tokens.findIndex(({ text }, end) => end > at && text === ";"),
      );
  }
  return undefined;
}
