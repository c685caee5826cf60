import { faults, protect } from "../build/dist/faults.js";
import { design } from "../build/dist/index.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Fault simulation";

export async function run() {
  const dadda = design("mul/dadda:width=8");
  const bare = "8x8 Dadda in two-input gates";
  const circuits = {
    "8x8 Dadda in adder cells": dadda,
    [bare]: protect(dadda, "none"),
    "The same, tripled": protect(dadda, "tmr"),
    "16x16 Dadda in adder cells": design("mul/dadda:width=16"),
    "8x8 with checkers on XOR and NOT": design("mul/iolb:width=8,protect=xor-not"),
  };
  const results = await race(
    Object.fromEntries(Object.entries(circuits).map(([name, circuit]) => [name, () => faults(circuit)])),
  );
  printTable(
    ["Circuit", "Stuck-at faults", "Inputs", "Error rate", "Seconds"],
    Object.entries(results).map(([name, { seconds, value }]) => [
      name,
      (2 * value.every.sites).toLocaleString("en"),
      value.inputs.toLocaleString("en"),
      figure(value.every.stuckAt.er),
      figure(seconds),
    ]),
  );
  if (results[bare].value.inputs !== 2 ** 16) throw new Error("the 8x8 multiplier was not run on every input");
  goal("Every stuck-at fault of an 8x8 multiplier on all 65,536 inputs", results[bare].seconds, {
    most: 1,
    unit: " s",
  });
}
