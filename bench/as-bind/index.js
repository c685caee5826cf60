import { strictEqual } from "node:assert";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { figure, printTable, race } from "../harness.js";

export const title = "A call through as-bind, and through pointers";

const CALLS = 100_000;
const BYTES = Uint8Array.from({ length: 4096 }, (_, index) => index);
const wasm = (name) => readFileSync(new URL(`build/${name}.wasm`, import.meta.url));

export async function run() {
  execSync("npm ci && npm run build", { cwd: new URL(".", import.meta.url), stdio: "pipe" });
  // The package's bare name is its compiler transform, not its runtime.
  const asBind = createRequire(import.meta.url)("as-bind/dist/as-bind.cjs.js");
  const bound = (await asBind.instantiate(wasm("bound"), {})).exports;
  const raw = (await WebAssembly.instantiate(wasm("pointers"))).instance.exports;
  const memory = new Uint8Array(raw.memory.buffer);

  // Each loop is its own function, so that each call site sees one callee.
  const times = await race({
    boundAdd() {
      let sum = 0;
      for (let call = 0; call < CALLS; call++) sum = bound.add(sum, 1);
      return sum;
    },
    rawAdd() {
      let sum = 0;
      for (let call = 0; call < CALLS; call++) sum = raw.add(sum, 1);
      return sum;
    },
    boundCount() {
      let sum = 0;
      for (let call = 0; call < CALLS; call++) sum += bound.countOnes(BYTES);
      return sum;
    },
    rawCount() {
      let sum = 0;
      for (let call = 0; call < CALLS; call++) {
        memory.set(BYTES, 1024);
        sum += raw.countOnes(1024, BYTES.length);
      }
      return sum;
    },
  });
  const row = (label, through, direct, expected) => {
    for (const { value } of [through, direct]) strictEqual(value, expected * CALLS);
    const nanoseconds = [through, direct].map(({ seconds }) => (1e9 * seconds) / CALLS);
    return [label, ...[...nanoseconds, nanoseconds[0] / nanoseconds[1]].map(figure)];
  };
  printTable(
    ["Call", "as-bind, ns", "Pointers, ns", "Ratio"],
    [
      row("Two numbers", times.boundAdd, times.rawAdd, 1),
      row("Copy in 4 KiB and count its ones", times.boundCount, times.rawCount, 4 * BYTES.length),
    ],
  );
}
