// Other ways to score a 16x16 unsigned multiplier. Each takes the first operand from `first` to before `end` and every
// second operand, and gives its time and its sums. None has a cost that depends on the data.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportCircuit } from "../build/dist/formats.js";

/** By the kinds of gate in src/circuit/netlist.ts. */
const EXPRESSIONS = {
  2: (x) => `${x} ^ 1`,
  3: (x, y) => `${x} & ${y}`,
  4: (x, y) => `${x} | ${y}`,
  5: (x, y) => `${x} ^ ${y}`,
  6: (x, y, z) => `(${x} & ${y}) | ((${x} ^ 1) & ${z})`,
  7: (x, y) => `${x} ^ ${y}`,
  8: (x, y) => `${x} & ${y}`,
  9: (x, y, z) => `${x} ^ ${y} ^ ${z}`,
  10: (x, y, z) => `(${x} & ${y}) | ((${x} ^ ${y}) & ${z})`,
};

/** `fill` puts the results for one `a` into `row`. Kept apart from the statistics, both loops vectorise. */
const driver = (prelude, setUp, fill) => `
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
${prelude}
static uint32_t row[65536];
int main(int argc, char **argv) {
  int64_t wrong = 0, absolute = 0, bias = 0, wce = 0;
  double squares = 0, relative = 0, wcre = 0;
  const uint32_t first = atoi(argv[1]), end = atoi(argv[2]);
  ${setUp}
  const clock_t start = clock();
  for (uint32_t a = first; a < end; a++) {
    for (uint32_t b = 0; b < 65536; b++) { ${fill} }
    for (uint32_t b = 0; b < 65536; b++) {
      const int64_t exact = (int64_t)a * b, error = row[b] - exact, distance = error < 0 ? -error : error;
      const double share = (double)(exact ? distance : 0) / (double)(exact ? exact : 1);
      wrong += error != 0, absolute += distance, bias += error;
      squares += (double)distance * distance, relative += share;
      wce = distance > wce ? distance : wce;
      wcre = share > wcre ? share : wcre;
    }
  }
  const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  printf("%f %ld %ld %ld %ld %g %g %g", seconds, wrong, absolute, bias, wce, squares, relative, wcre);
}`;

/** Builds a program in a scratch folder, and takes the better of two runs. Compile time is not counted. */
function runNative(files, build, program, first, end) {
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    run(...build);
    const runs = [0, 1].map(() => run(program, String(first), String(end)).split(" "));
    const [, wrong, absolute, signed] = runs[0];
    const sums = { wrong: BigInt(wrong), absolute: BigInt(absolute), signed: BigInt(signed) };
    return { seconds: Math.min(...runs.map(([seconds]) => Number(seconds))), sums };
  } catch (error) {
    throw error.code === "ENOENT" ? new Error(`${build[0]} is missing: install the package ${build[0]}`) : error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A statement for each gate, on bytes, so that gcc runs 64 inputs at once with AVX-512. */
export function nativeC({ netlist: { gates, fanins }, inputs, outputs }, first, end) {
  const values = [
    "0",
    "1",
    ...inputs.flatMap(({ wires }, port) => wires.map((_, bit) => `${"ab"[port]} >> ${bit} & 1`)),
  ];
  for (let node = values.length; node < gates.length; node++)
    values.push(EXPRESSIONS[gates[node]](...[0, 1, 2].map((pin) => `n${fanins[3 * node + pin]}`)));
  const model = `static inline __attribute__((always_inline)) uint32_t model(uint16_t a, uint16_t b) {
    ${values.map((value, node) => `const uint8_t n${node} = ${value};`).join("\n")}
    return ${outputs[0].wires.map((wire, bit) => `(uint32_t)n${wire} << ${bit}`).join(" | ")};
  }`;
  const gcc = ["gcc", "-O3", "-march=native", "-ffast-math", "main.c", "-o", "main"];
  return runNative({ "main.c": driver(model, "", "row[b] = model(a, b);") }, gcc, "./main", first, end);
}

export function verilator(circuit, first, end) {
  const fill = "top.a = a, top.b = b, top.eval(), row[b] = top.result;";
  const files = {
    "top.v": exportCircuit(circuit, "verilog"),
    "main.cpp": driver('#include "Vtop.h"', "Vtop top;", fill),
  };
  const flags = "-O3 -march=native -ffast-math";
  const build = [
    "verilator",
    "--cc",
    "--exe",
    "--build",
    "-O3",
    "--x-assign",
    "fast",
    "-Wno-fatal",
    "--prefix",
    "Vtop",
  ];
  return runNative(
    files,
    [...build, "-MAKEFLAGS", `OPT_FAST="${flags}"`, "top.v", "main.cpp"],
    "obj_dir/Vtop",
    first,
    end,
  );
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

/** The same gates as `EXPRESSIONS`, with a bit for each value of x + 2y + 4z. */
const TRUTH_TABLES = Uint8Array.of(0, 0, 0x55, 0x88, 0xee, 0x66, 0xd8, 0x66, 0x88, 0x96, 0xe8);
