// Holds the gates that were read to GHDL's own simulation of the source, which shares no step with its synthesis.
import type { Circuit, Port } from "../../circuit/circuit.js";
import { Gate, simulate } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import type { Bounds } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { openCircuit, type Draft } from "../draft.js";
import { clockingOf, nextState } from "../flip-flops.js";
import type { ReadOptions } from "../options.js";
import { malformed, printable } from "../source.js";
import type { BenchPort } from "./testbench.js";

/** Runs the testbench on these rows, and gives what it printed and whether it came to the end. */
export type Simulator = (rows: string) => Promise<{ output: string; failure?: Error }>;

/** Up to here, a design without a clock gets every input. */
const MOST_TRIED_BITS = 10;
const ROWS = 512;
const RESET_CYCLES = 8;
/** A simulator's registers start without a value, so the first cycles only fill the pipeline. */
const SETTLING_CYCLES = 32;

/** The bits of each input port, the leftmost first. */
type Row = readonly string[];

interface Run {
  readonly open: Circuit;
  /** What each flip-flop starts with. */
  readonly initials: readonly number[];
  /** By the index among the inputs. */
  readonly clock?: { readonly index: number; readonly active: number };
  readonly reset?: { readonly index: number; readonly active: number };
}

/** Throws unless the two agree on seeded inputs. `ports` are the draft's own, in its order. Gives the bounds of the integer ones. */
export async function confirm(
  draft: Draft,
  ports: readonly BenchPort[],
  simulator: Simulator,
  file: string,
  options: ReadOptions,
): Promise<Map<BenchPort, Bounds>> {
  const run = runOf(draft, options);
  const widths = ports.filter(({ mode }) => mode === "in").map(({ width }) => width);
  const text = (rows: readonly Row[]): string => rows.map((row) => `${row.join("")}\n`).join("");
  const rows = run.clock ? clockedRows(widths, run) : plainRows(widths);
  let { output, failure } = await simulator(text(rows));
  if (failure) {
    // GHDL stops at a division by zero, which an analysis leaves out as well.
    ({ output, failure } = await simulator(text(rows.map((row) => row.map((bits) => bits.replace(/^(0+)0$/, "$11"))))));
    if (failure) throw failure;
  }
  const lines = (label: string): string[][] =>
    [...output.matchAll(new RegExp(`^inexact ${label}(.*)`, "gm"))].map(([, values]) => values.trim().split(" "));
  const shown = lines("row").map((values) => ports.map((port, at) => bitsOf(values[at], port)));
  if (shown.length < rows.length)
    throw malformed(file, "GHDL's simulation of it ends early, so the gates cannot be held to it");
  compare(run, ports, shown, file, options);

  const [ends] = lines("range");
  const integers = ports.filter(({ layout }) => layout.kind === "integer");
  return new Map(integers.map((port, at) => [port, { min: BigInt(ends[2 * at]), max: BigInt(ends[2 * at + 1]) }]));
}

const bitsOf = (value: string, { layout, width }: BenchPort): string =>
  layout.kind === "integer" ? BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0") : value;

function runOf(draft: Draft, options: ReadOptions): Run {
  const open = openCircuit(draft);
  if (draft.flipFlops.length === 0) return { open, initials: [] };
  const { clock, reset, isActiveLow } = clockingOf(open, draft.flipFlops, options);
  const indexOf = (port: Port): number => open.inputs.findIndex(({ name }) => name === port.name);
  const isFalling = open.netlist.gates[open.outputs.at(-2)!.wires[0]] === Gate.Not;
  return {
    open,
    initials: draft.flipFlops.map(({ initial = 0 }) => initial),
    clock: clock && { index: indexOf(clock), active: Number(!isFalling) },
    reset: reset && { index: indexOf(reset), active: Number(!isActiveLow) },
  };
}

/** Words of any length and density, so that leading ones, long carries and the corners all occur. */
function randomWord(random: Random, width: number): string {
  const bits = (): bigint => random.bits(width);
  const short = (): bigint => random.bits(random.below(width + 1));
  const kinds = [
    bits,
    bits,
    bits,
    short,
    () => ~short(),
    () => bits() & bits(),
    () => bits() | bits(),
    () => 1n << BigInt(random.below(width)),
  ];
  return BigInt.asUintN(width, kinds[random.below(kinds.length)]()).toString(2).padStart(width, "0");
}

function plainRows(widths: readonly number[]): Row[] {
  const total = widths.reduce((x, y) => x + y);
  const random = new Random(1);
  if (total > MOST_TRIED_BITS) return range(ROWS).map(() => widths.map((width) => randomWord(random, width)));
  return range(2 ** total).map((index) => {
    const digits = [...index.toString(2).padStart(total, "0")];
    return widths.map((width) => digits.splice(0, width).join(""));
  });
}

/** Two rows for each cycle: before its edge and after. A single bit is rare in some stretches, as a start must be. */
function clockedRows(widths: readonly number[], { clock, reset }: Run): Row[] {
  const random = new Random(1);
  return range(ROWS).flatMap((cycle) => {
    const ones = [32, 2, 62, 32, 6, 58, 32, 1][Math.floor((8 * cycle) / ROWS)];
    const row = widths.map((width) =>
      width > 1 ? randomWord(random, width) : String(Number(random.below(64) < ones)),
    );
    if (reset) row[reset.index] = String(cycle < RESET_CYCLES ? reset.active : 1 - reset.active);
    return [1 - clock!.active, clock!.active].map((level) => row.with(clock!.index, String(level)));
  });
}

function compare(
  run: Run,
  ports: readonly BenchPort[],
  shown: readonly Row[],
  file: string,
  options: ReadOptions,
): void {
  const { open, clock, initials } = run;
  const count = ports.filter(({ mode }) => mode === "in").length;
  const inputsOf = (row: Row): string =>
    ports
      .slice(0, Math.min(count, 8))
      .map(({ name }, at) => `${name.text}=${row[at]}`)
      .join(", ");
  const values = new Int32Array(open.netlist.gates.length);
  const neverKnown = new Set(
    open.outputs.slice(0, ports.length - count).flatMap(({ wires }, at) => wires.map((_, bit) => `${at}:${bit}`)),
  );
  let state = initials;
  let unknownAt: Row | undefined;
  for (const [step, row] of shown.entries()) {
    if (clock && step % 2 === 1) continue;
    row
      .slice(0, count)
      .forEach((bits, at) => open.inputs[at].wires.forEach((wire, bit) => (values[wire] = Number(bits.at(-1 - bit)))));
    state.forEach((value, at) => (values[open.inputs.at(-1)!.wires[at]] = value));
    simulate(open.netlist, values);
    if (clock) state = nextState(open.outputs).map((wire) => values[wire]);
    if (clock && step < 2 * SETTLING_CYCLES) continue;

    for (const [at, expected] of row.slice(count).entries()) {
      const actual = open.outputs[at].wires
        .map((wire) => values[wire] & 1)
        .reverse()
        .join("");
      if (expected.includes("X")) unknownAt ??= row;
      [...expected].reverse().forEach((digit, bit) => digit !== "X" && neverKnown.delete(`${at}:${bit}`));
      if (
        expected.length === actual.length &&
        [...expected].every((digit, bit) => digit === "X" || digit === actual[bit])
      )
        continue;
      const when = clock ? `in cycle ${step / 2} of a random run` : `for ${inputsOf(row)}`;
      throw malformed(
        file,
        printable(
          `${ports[count + at].name.text} is ${expected} in GHDL's simulation and ${actual} in its synthesis, ${when}`,
        ),
        {
          advice: [
            "A signal that is missing from a sensitivity list can do that, or a register without a reset, or a fault of GHDL's",
          ],
        },
      );
    }
  }
  for (const [at, bit] of [...neverKnown].map((key) => key.split(":").map(Number)))
    throw malformed(
      file,
      printable(`bit ${bit} of ${ports[count + at].name.text} never has a value in GHDL's simulation`),
    );
  if (unknownAt && !clock)
    options.onNote?.(
      printable(`${file}: GHDL's simulation gives no value for ${inputsOf(unknownAt)}, where its synthesis is taken`),
    );
}
