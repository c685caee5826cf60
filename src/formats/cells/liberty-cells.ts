import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { checkLimit, LIMITS } from "../limits.js";
import { ALL_ROWS, VARIABLES } from "../../logic/truth-table.js";
import { nativeGate } from "../small-functions.js";
import { malformed, quote } from "../source.js";
import type { LibertyGroup } from "./liberty.js";
import type { LogicCell } from "./cell.js";

/** The logic of each cell of a library. A function is only read once a netlist uses its cell. */
export function libertyCells(library: LibertyGroup, file: string): ReadonlyMap<string, LogicCell> {
  const cells = library.groups.filter(({ kind }) => kind === "cell");
  return new Map(cells.map((cell) => [cell.names[0], logicOf(cell, file)]));
}

function logicOf({ groups }: LibertyGroup, file: string): LogicCell {
  const pins = groups
    .filter(({ kind }) => kind === "pin" || kind === "pg_pin")
    .flatMap((pin) => pin.names.map((name) => ({ ...pin, name })));
  const facing = (direction: string): typeof pins =>
    pins.filter(({ kind, attributes }) => kind === "pin" && attributes.get("direction") === direction);
  const [operands, results] = [facing("input"), facing("output")];
  const supplies = pins.filter(({ kind, attributes }) => kind === "pg_pin" || attributes.get("direction") === "inout");
  const ports = {
    inputs: [...operands, ...supplies].map(({ name }) => name),
    outputs: results.map(({ name }) => name),
  };
  const hasState = groups.some(({ kind }) => /^(ff|latch|statetable)/.test(kind));
  if (hasState || results.some(({ attributes }) => !attributes.has("function") || attributes.has("three_state")))
    return ports;

  const build = (net: Builder, inputs: Bus): Bus =>
    results.map(({ attributes, line }) => {
      const valueIn = (logic: Logic, values: readonly number[]): number =>
        evaluate(
          attributes.get("function")!,
          `${file}:${line}`,
          logic,
          (name) => values[operands.findIndex((pin) => pin.name === name)],
        );
      const used = inputs.slice(0, operands.length);
      const gate = used.length <= VARIABLES.length ? nativeGate(net, used, valueIn(TABLES, VARIABLES)) : undefined;
      return gate ?? valueIn(net, used);
    });
  return { ...ports, build };
}

/** Boolean operations, on wires or on truth tables. */
type Logic = Pick<Builder, "zero" | "one" | "not" | "and" | "or" | "xor">;

const TABLES: Logic = {
  zero: 0,
  one: ALL_ROWS,
  not: (x) => x ^ ALL_ROWS,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
};

/** A Liberty function: `!` and `'` bind tightest, then `^`, then AND (`&`, `*` or nothing), then OR (`|` or `+`). */
function evaluate(text: string, place: string, logic: Logic, pin: (name: string) => Wire | undefined): Wire {
  const words = (text.match(/[\w[\].]+|&&|\|\||\S/g) ?? []).reverse();
  const fault = (): Error => malformed(place, `cannot read the function ${quote(text)}`);
  const takes = (pattern: RegExp): boolean => pattern.test(words.at(-1) ?? "") && words.pop() !== undefined;

  const factor = (depth: number): Wire => {
    checkLimit(place, depth, LIMITS.nesting, "levels of brackets");
    if (takes(/^[!~]/)) return logic.not(factor(depth + 1));
    const word = words.pop() ?? "";
    let value = word === "(" ? or(depth + 1) : word === "0" ? logic.zero : word === "1" ? logic.one : pin(word);
    if (value === undefined || (word === "(" && !takes(/^\)/))) throw fault();
    while (takes(/^'/)) value = logic.not(value);
    return value;
  };
  const chain =
    (gate: "and" | "or" | "xor", operand: typeof factor, goesOn: () => boolean) =>
    (depth: number): Wire => {
      let value = operand(depth);
      while (goesOn()) value = logic[gate](value, operand(depth));
      return value;
    };
  const xor = chain("xor", factor, () => takes(/^\^/));
  const and = chain("and", xor, () => takes(/^[&*]/) || /^[\w(!~]/.test(words.at(-1) ?? ""));
  const or = chain("or", and, () => takes(/^[|+]/));

  const value = or(0);
  if (words.length > 0) throw fault();
  return value;
}
