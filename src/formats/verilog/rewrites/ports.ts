import { afterGroup, inline, nextOutside, positionsOf, splitOutside, surround, type Token } from "../tokens.js";
import { DIRECTIONS, has, INTEGER_WIDTHS, PARAMETERS } from "./declarations.js";
import { scopesOf } from "./scopes.js";

/** `output y; reg [7:0] y;` breaks the standard, but the vendors' tools give the port the range of its net. */
export function rangePorts(tokens: readonly Token[]): void {
  for (const { scope, declarations } of scopesOf(tokens).entities) {
    const port = declarations.find(({ declaration }) => has(declaration, ...DIRECTIONS));
    const net = declarations.find(({ declaration }) => has(declaration, "["));
    if (scope.kind !== "module" || !port || !net || port.declaration.isInList || has(port.declaration, "[")) continue;
    const { type, variables } = port.declaration;
    const range = net.declaration.type.slice(nextOutside(net.declaration.type, 0, "["));
    port.variable.name.output = ` ${inline(range)} ${port.variable.name.output}`;
    for (const { at } of variables.slice(1)) tokens[at - 1].output = `; ${inline(type)} `;
  }
}

/** In Yosys a parameter with a type needs its keyword, and cannot be an `int unsigned`. */
export function spellOutParameters(tokens: readonly Token[]): void {
  const starts = positionsOf(tokens, ...PARAMETERS).map((at) => at + 1);
  const bare = new Set<number>();
  for (const at of positionsOf(tokens, "module")) {
    if (tokens[at + 2]?.text !== "#") continue;
    let start = at + 4;
    for (const item of splitOutside(tokens.slice(start, afterGroup(tokens, at + 3) - 1), ",")) {
      if (INTEGER_WIDTHS.has(item[0]?.text) || ["logic", "bit"].includes(item[0]?.text)) bare.add(start);
      start += item.length + 1;
    }
  }
  for (const at of [...starts, ...bare]) {
    const width = INTEGER_WIDTHS.get(tokens[at].text);
    if (width && tokens[at + 1].text === "unsigned")
      [tokens[at].output, tokens[at + 1].output] = [`[${width - 1}:0]`, ""];
    if (bare.has(at)) tokens[at].output = `parameter ${tokens[at].output}`;
  }
}

/** `adder #8 u (…)` is the old way to write `adder #(8) u (…)`. */
export function bracketOverrides(tokens: readonly Token[], modules: ReadonlySet<string>): void {
  for (const at of positionsOf(tokens, "#"))
    if (modules.has(tokens[at - 1]?.name ?? "") && /^\w/.test(tokens[at + 1].text))
      surround([tokens[at + 1]], "(", ")");
}
