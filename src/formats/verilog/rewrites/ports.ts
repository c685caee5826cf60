import {
  afterGroup,
  inline,
  nextOutside,
  positionsOf,
  spansOf,
  splitOutside,
  surround,
  type Token,
} from "../tokens.js";
import { DIRECTIONS, INTEGER_WIDTHS, PARAMETERS } from "./declarations.js";

/** Yosys aborts where a pin is a whole wire whose sign is changed, as in `.a($signed(x))`. Two inversions hide the wire. */
export function shieldSignCasts(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "$signed", "$unsigned", "signed", "unsigned")) {
    const open = tokens[at + 1].text === "'" ? at + 2 : at + 1;
    if (tokens[open].text !== "(" || !["(", ","].includes(tokens[at - 1].text)) continue;
    const end = afterGroup(tokens, open);
    if ([")", ","].includes(tokens[end].text)) surround(tokens.slice(at, end), "~(~", ")");
  }
}

/** `output y; reg [7:0] y;` breaks the standard, but the vendors' tools give the port the range of its net. */
export function rangePorts(tokens: readonly Token[]): void {
  for (const whole of spansOf(tokens, "module", "endmodule")) {
    const local = new Set([...spansOf(whole, "function", "endfunction"), ...spansOf(whole, "task", "endtask")].flat());
    const module = whole.filter((token) => !local.has(token));
    const statements = (...words: string[]): Token[][] =>
      positionsOf(module, ...words)
        .filter((at) => !["(", ","].includes(module[at - 1].text))
        .map((at) => module.slice(at + 1, nextOutside(module, at, ";")));

    const ranges = new Map<string | undefined, string>();
    for (const net of statements("wire", "reg", "logic")) {
      const open = net[0].text === "signed" ? 1 : 0;
      if (net[open].text !== "[") continue;
      const end = afterGroup(net, open);
      for (const [{ name }] of splitOutside(net.slice(end), ",")) ranges.set(name, inline(net.slice(open, end)));
    }
    for (const direction of DIRECTIONS) {
      for (const list of statements(direction)) {
        if (!list.every(({ name, text }, at) => (at % 2 === 0 ? name : text === ","))) continue;
        for (const token of list)
          token.output = token.name ? `${ranges.get(token.name) ?? ""} ${token.output}` : `; ${direction} `;
      }
    }
  }
}

/** In Yosys a parameter with a type needs its keyword, and cannot be an `int unsigned`. */
export function spellOutParameters(tokens: readonly Token[]): void {
  const starts = positionsOf(tokens, ...PARAMETERS).map((at) => at + 1);
  const bare = new Set<number>();
  for (const at of positionsOf(tokens, "module")) {
    if (tokens[at + 2].text !== "#") continue;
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
    if (modules.has(tokens[at - 1]?.name ?? "") && /^[\w`]/.test(tokens[at + 1].text))
      surround([tokens[at + 1]], "(", ")");
}
