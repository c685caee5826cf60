import { range } from "../../../support/arrays.js";
import { blank, type Token } from "../tokens.js";
import { GATES } from "./instances.js";
import { scopesOf } from "./scopes.js";

/**
 * Yosys stops at an array of gates, but takes an array of modules that hold one gate each. It also keeps the line of
 * a module's instance, and not that of a gate, so all of them can be wrapped.
 */
export function wrapGates(tokens: readonly Token[], wrapsAll: boolean): void {
  const gates = scopesOf(tokens).instances.filter(({ type }) => GATES.includes(tokens[type].text));
  const statements = new Set(gates.filter(({ isArray }) => isArray || wrapsAll).map(({ type }) => type));
  const wrappers = new Set<string>();
  for (const { type, start, pins } of gates) {
    if (!statements.has(type)) continue;
    const gate = tokens[type].text;
    const wrapper = `inexact$${gate}${pins.length}`;
    const names = range(pins.length).map((pin) => `p${pin}`);
    const outputs = gate === "not" || gate === "buf" ? pins.length - 1 : 1;
    const ports = names.map((name, index) => `${index < outputs ? "output" : "input"} ${name}`);
    wrappers.add(`module ${wrapper} (${ports.join(", ")}); ${gate} (${names.join(", ")}); endmodule`);
    const isFirst = tokens[start - 1].text !== ",";
    if (isFirst) blank(tokens.slice(type, start));
    tokens[start - 1].output = `${isFirst ? "" : ";"} ${wrapper} `;
    // Several instances may be the whole branch of a generate construct.
    if (!isFirst && /^([):]|else)$/.test(tokens[type - 1].text)) bracket(tokens, type, pins.at(-1)!.end + 1);
  }
  if (wrappers.size > 0) tokens[tokens.length - 1].output = `\n${[...wrappers].join(" ")}`;
}

function bracket(tokens: readonly Token[], start: number, end: number): void {
  if (tokens[end].text !== ";") return;
  tokens[start].output = `begin ${tokens[start].output}`;
  tokens[end].output += " end";
}

/** An instance of a primitive needs no name, and many simulators allow the same for a module. */
export function nameInstances(tokens: readonly Token[]): void {
  const { instances, modules } = scopesOf(tokens);
  for (const { type, start, name } of instances)
    if (!name && modules.has(tokens[type].name)) tokens[start].output = ` inexact$${start} (`;
}
