// Other ways to score a circuit of two unsigned 16-bit operands. Each takes the first operand from `first` to before
// `end` and every second operand, and gives its time and its figures. None has a cost that depends on the data.
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportCircuit } from "../build/dist/formats.js";
import { analyze } from "../build/dist/index.js";
import { bitSlicedModel, scoringProgram } from "./native.js";

const VALUES = 2 ** 16;
const FIRST_ROW = 40_000;
const RELATIVE_TOLERANCE = 2e-6;
const COMPILER_FLAGS = ["-O3", "-march=native", "-ffast-math"].concat(
  process.arch === "x64" ? "-mprefer-vector-width=512" : [],
);

/** A rival's time for all inputs, scaled from `rows` values of the first operand, on which it must agree with us. */
export async function wholeSeconds(rival, circuit, rows) {
  const theirs = await rival(circuit, FIRST_ROW, FIRST_ROW + rows);
  const ours = await ownSweep(circuit, FIRST_ROW, FIRST_ROW + rows);
  deepStrictEqual(theirs.sums, ours.sums);
  for (const [name, value] of Object.entries(theirs.metrics ?? {})) {
    const isClose = Math.abs(value - ours.metrics[name]) <= RELATIVE_TOLERANCE * Math.abs(value);
    ok(isClose, `${name} of ${circuit.name} is ${ours.metrics[name]}, but a rival has ${value}`);
  }
  return (theirs.seconds * VALUES) / rows;
}

export async function ownSweep(circuit, first, end, backend) {
  const start = performance.now();
  const distribution = [{ min: first, max: end - 1 }];
  const { sums, metrics } = await analyze(circuit, { distribution, backend, threads: 1 });
  const { wrong, absolute, signed } = sums;
  return { seconds: (performance.now() - start) / 1000, sums: { wrong, absolute, signed }, metrics };
}

/** Builds a program in a scratch folder, and takes the best of three runs. Compile time is not counted. */
function runNative(circuit, { files, build, program }, first, end) {
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    run(...build);
    const runs = [0, 1, 2].map(() => run(program, String(first), String(end)).split(" "));
    const [wrong, absolute, signed] = runs[0].slice(1, 4).map(BigInt);
    const [squared, relative, wce, wcre] = runs[0].slice(4).map(Number);
    const inputs = (end - first) * VALUES;
    // No row here is that of 0, so only a product can be 0, once in each row.
    const zeros = circuit.operation.kind === "mul" ? end - first : 0;
    return {
      seconds: Math.min(...runs.map(([seconds]) => Number(seconds))),
      sums: { wrong, absolute, signed },
      metrics: { mse: squared / inputs, mred: relative / (inputs - zeros), wce, wcre },
    };
  } catch (error) {
    throw error.code === "ENOENT" ? new Error(`${build[0]} is missing: install the package ${build[0]}`) : error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function bitSlicedC(circuit, first, end) {
  const files = { "main.c": scoringProgram(circuit, bitSlicedModel(circuit)) };
  const build = ["gcc", ...COMPILER_FLAGS, "main.c", "-o", "main", "-lm"];
  return runNative(circuit, { files, build, program: "./main" }, first, end);
}

const VERILATED_MODEL = `
#include "Vtop.h"
static Vtop *top;
static int strip;
static void prepare(int start) {
  if (!top) top = new Vtop;
  strip = start;
}
static void evaluate(int a) {
  for (int at = 0; at < STRIP; at++) top->a = a, top->b = strip + at, top->eval(), results[at] = top->result;
}`;

export function verilator(circuit, first, end) {
  const files = { "top.v": exportCircuit(circuit, "verilog"), "main.cpp": scoringProgram(circuit, VERILATED_MODEL) };
  const command = "verilator --cc --exe --build -O3 --x-assign fast -Wno-fatal --prefix Vtop top.v main.cpp";
  const build = [...command.split(" "), "-MAKEFLAGS", `OPT_FAST="${COMPILER_FLAGS.join(" ")}"`];
  return runNative(circuit, { files, build, program: "obj_dir/Vtop" }, first, end);
}

/** One input at a time, gate by gate, as a script of one's own would do it. */
export function scalarLoop(
  { netlist: { gates, fanins }, inputs: [{ wires: aWires }, { wires: bWires }], outputs },
  first,
  end,
) {
  const start = performance.now();
  const values = new Uint8Array(gates.length).fill(1, 1, 2);
  const resultWires = outputs[0].wires;
  let [wrong, absolute, signed] = [0, 0, 0];
  for (let a = first; a < end; a++) {
    for (let b = 0; b < 65536; b++) {
      for (let bit = 0; bit < 16; bit++) [values[aWires[bit]], values[bWires[bit]]] = [(a >> bit) & 1, (b >> bit) & 1];
      for (let node = 34, at = 3 * node; node < gates.length; node++, at += 3)
        values[node] =
          (TRUTH_TABLES[gates[node]] >>
            (values[fanins[at]] + 2 * values[fanins[at + 1]] + 4 * values[fanins[at + 2]])) &
          1;
      let result = 0;
      for (let bit = resultWires.length - 1; bit >= 0; bit--) result = 2 * result + values[resultWires[bit]];
      wrong += Number(result !== a * b);
      absolute += Math.abs(result - a * b);
      signed += result - a * b;
    }
  }
  const sums = { wrong: BigInt(wrong), absolute: BigInt(absolute), signed: BigInt(signed) };
  return { seconds: (performance.now() - start) / 1000, sums };
}

/** By the kinds of gate in src/circuit/netlist.ts, with a bit for each value of x + 2y + 4z. */
const TRUTH_TABLES = Uint8Array.of(0, 0, 0x55, 0x88, 0xee, 0x66, 0xd8, 0x66, 0x88, 0x96, 0xe8);
