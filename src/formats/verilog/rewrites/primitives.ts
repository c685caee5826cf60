import { range } from "../../../support/arrays.js";
import { printable } from "../../source.js";
import { afterGroup, inline, nextOutside, Refusal, replace, spansOf, splitOutside, type Token } from "../tokens.js";

/** A row of a primitive's table, with a symbol for each input. */
interface Row {
  readonly inputs: readonly string[];
  readonly state: string;
  readonly next: string;
}

/** The standard asks tools for 10 inputs. Each combination is tried here. */
const MOST_INPUTS = 12;

/** A user-defined primitive becomes a module: its table a sum of products, a latch or a flip-flop. */
export function spellOutPrimitives(tokens: readonly Token[]): void {
  for (const primitive of spansOf(tokens, "primitive", "endprimitive")) {
    const refusal = (problem: string): Refusal =>
      new Refusal(primitive[0], `the primitive ${printable(primitive[1].text)} ${problem}`);
    const ports = splitOutside(primitive.slice(3, afterGroup(primitive, 2) - 1), ",");
    const [output, ...inputs] = ports.map((port) => inline(port.slice(0, nextOutside(port, 0, "=")).slice(-1)));
    const table = inline(spansOf(primitive, "table", "endtable").flat().slice(1, -1))
      .replace(/\s/g, "")
      .toLowerCase();
    const rows = table.split(";").filter(Boolean).map(parseRow);
    if (rows.length === 0 || rows.some((row) => row.inputs.length !== inputs.length || !/^[01x-]$/.test(row.next)))
      throw refusal("needs a table with a symbol for each input, and an output");

    const where = (value: string): string =>
      sumOfProducts(
        rows.filter(({ next }) => next === value).map((row) => row.inputs),
        inputs,
      );
    let body = `assign ${output} = ${where("1")} ? 1'b1 : ${where("0")} ? 1'b0 : 1'bx;`;
    if (rows.some(({ state }) => state)) {
      if (inputs.length > MOST_INPUTS) throw refusal(`has state and more than ${MOST_INPUTS} inputs`);
      const equals = primitive.findIndex(({ text }) => text === "=");
      const initial = equals < 0 ? "" : `= ${primitive[equals + 1].text}`;
      body = `reg inexact$state ${initial}; assign ${output} = inexact$state; ${storage(rows, inputs, refusal)}`;
    }
    replace(
      primitive,
      `module ${inline([primitive[1]])} (output ${output}, input ${inputs.join(", ")}); ${body} endmodule`,
    );
  }
}

function parseRow(text: string): Row {
  const [inputs, ...rest] = text.split(":");
  return { inputs: inputs.match(/\(..\)|./g) ?? [], state: rest.length > 1 ? rest[0] : "", next: rest.at(-1) ?? "" };
}

/** No input of a sound circuit is ever `x`, so a row that asks for one never matches. */
function sumOfProducts(cubes: readonly (readonly string[])[], names: readonly string[]): string {
  const literal = (symbol: string, at: number): string[] =>
    symbol === "0" ? [`~${names[at]}`] : symbol === "1" ? [names[at]] : [];
  const products = cubes
    .filter((cube) => !cube.includes("x"))
    .map((cube) => ["1'b1", ...cube.flatMap(literal)].join(" & "));
  return `(${["1'b0", ...products].join(" | ")})`;
}

const isLevel = (symbol: string, bit: number): boolean => symbol === "?" || symbol === "b" || symbol === String(bit);

function isEdge(symbol: string, to: number): boolean {
  if (symbol.startsWith("(")) return isLevel(symbol[1], 1 - to) && isLevel(symbol[2], to);
  return symbol === "*" || (to === 1 ? "rp" : "fn").includes(symbol);
}

/** The state after the input `changed` has taken the value that it has in `word`, or `undefined` for `x`. */
function nextState(rows: readonly Row[], word: number, state: number, changed?: number): number | undefined {
  const matches = (edge?: number) => (row: Row) =>
    isLevel(row.state, state) &&
    row.inputs.every((symbol, at) => (at === edge ? isEdge : isLevel)(symbol, (word >> at) & 1));
  // A row of levels overrules one with an edge.
  const { next = "x" } = rows.find(matches()) ?? rows.find(matches(changed)) ?? {};
  return next === "x" ? undefined : next === "-" ? state : Number(next);
}

/** The `always` block that does what a table with state does, on every change of one input. */
function storage(rows: readonly Row[], inputs: readonly string[], refusal: (problem: string) => Refusal): string {
  const words = range(2 ** inputs.length);
  const cubeOf = (word: number, count = inputs.length): string[] => range(count).map((at) => String((word >> at) & 1));
  const forced = words.map((word) =>
    nextState(rows, word, 0) === nextState(rows, word, 1) ? nextState(rows, word, 0) : undefined,
  );
  const free = words.filter((word) => forced[word] === undefined);
  const changes = range(inputs.length).flatMap((pin) =>
    [0, 1].map((to) => {
      const cases = free
        .filter((word) => ((word >> pin) & 1) === to)
        .flatMap((word) => [0, 1].map((state) => ({ word, state })));
      return {
        pin,
        to,
        cases: cases.map(({ word, state }) => ({ word, state, next: nextState(rows, word, state, pin) })),
      };
    }),
  );
  const clocks = changes.filter(({ cases }) => cases.some(({ state, next }) => next === 1 - state));
  if (clocks.length > 1) throw refusal("changes its state on more than one edge, which is not read");
  // A library's primitive has a notifier: an input that only a timing violation changes, to make the state `x`.
  const isNotifier = (pin: number): boolean =>
    rows.every(({ inputs, next }) => inputs[pin] === "?" || next === "x") && /notif/i.test(inputs[pin]);
  // A state that an input forces while it is active must be left once it is not, and a table need not say that twice.
  const isPossible = (pin: number, word: number, state: number): boolean =>
    (forced[word ^ (1 << pin)] ?? state) === state;
  const gap = changes.find(
    ({ pin, cases }) =>
      !isNotifier(pin) && cases.some(({ word, state, next }) => next === undefined && isPossible(pin, word, state)),
  );
  if (gap) throw refusal(`goes to x when ${printable(inputs[gap.pin].trim())} ${gap.to ? "rises" : "falls"}`);

  const where = (wanted: readonly number[], names = inputs): string =>
    sumOfProducts(mergeCubes(wanted.map((word) => cubeOf(word, names.length))), names);
  const [set, clear] = [1, 0].map((value) => where(words.filter((word) => forced[word] === value)));
  const [clock] = clocks;
  if (!clock) return `always @* if (${set}) inexact$state = 1'b1; else if (${clear}) inexact$state = 1'b0;`;

  const ones = clock.cases.filter(({ next }) => next === 1).map(({ word, state }) => word + state * words.length);
  // The clock is at its active level whenever the data counts, and so is left out of it.
  const data = where(
    ones.flatMap((word) => [word, word ^ (1 << clock.pin)]),
    [...inputs, "inexact$state"],
  );
  const edge = `${clock.to ? "posedge" : "negedge"} ${inputs[clock.pin]}`;
  if (free.length === words.length) return `always @(${edge}) inexact$state <= ${data};`;
  const forces = (word: number): boolean => forced[word] !== undefined;
  const isData = (pin: number): boolean =>
    words.every((word) => forces(word) === forces(word ^ (1 << pin))) &&
    words.some((word) => forced[word] !== forced[word ^ (1 << pin)]);
  if (range(inputs.length).some(isData)) throw refusal("has an asynchronous load, which is not read");
  const wires = `wire inexact$set = ${set}, inexact$forced = inexact$set | ${clear};`;
  return `${wires} always @(${edge}, posedge inexact$forced) if (inexact$forced) inexact$state <= inexact$set; else inexact$state <= ${data};`;
}

/** Joins cubes that differ in one input, so that an input which never matters is not read. */
function mergeCubes(cubes: readonly string[][]): string[][] {
  return range(cubes[0]?.length ?? 0).reduce(
    (cubes, at) => {
      const known = new Set(cubes.map((cube) => cube.join("")));
      const merged = cubes.map((cube) =>
        (known.has(cube.with(at, cube[at] === "0" ? "1" : "0").join("")) ? cube.with(at, "?") : cube).join(""),
      );
      return [...new Set(merged)].map((cube) => [...cube]);
    },
    [...cubes],
  );
}
