import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze, design } from "../../src/index.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";

const SPEC = "mul/mitchell:width=8";

function fileOf(text) {
  const path = join(scratchFolder(), "data.csv");
  writeFileSync(path, text);
  return path;
}

async function expectSame(flags, options) {
  const { metrics, distribution } = await analyze(design(SPEC), options);
  expect(inexactJson("analyze", SPEC, ...flags)).toMatchObject({ metrics, distribution });
}

test("laws on the command line mean what the library's do", async () => {
  await expectSame(["--distribution", "a=normal:100.5,20,b=bits:30%"], {
    distribution: [{ mean: 100.5, sd: 20 }, { bits: 0.3 }],
  });
  const histogram = new Map([
    [3, 10],
    [201, 1],
  ]);
  const file = fileOf("value,count\n3,10\n201,1\n");
  await expectSame(["--distribution", `histogram:${file}`, "--distribution", "b=0x10.."], {
    distribution: [{ histogram }, { min: 16 }],
  });
  const mixture = [
    { weight: 7, distribution: [{ min: 0, max: 15 }, 3] },
    { weight: 3, distribution: { "*": { max: 99 } } },
  ];
  await expectSame(["--mixture", "7:a=0..15,b=3", "--mixture", "3:..99"], { mixture });
});

test("a trace is read by its columns and its radix", async () => {
  const file = fileOf("x;y;z\n1;13;ff\n2;7;a\n");
  await expectSame(["--inputs", file, "--columns", "z,2", "--radix", "16"], {
    inputs: [
      [255, 19],
      [10, 7],
    ],
  });
});

test("the text of a sampled report labels its estimates and its lower bounds", () => {
  const { stdout } = inexact("analyze", SPEC, "--method", "sample", "--samples", "1024", "--seed", "4");
  expect(stdout).toContain("sampled: estimates from 1,024 samples, seed 4");
  expect(stdout).toMatch(/med +[\d.]+ +[\d.]+ to [\d.]+/);
  expect(stdout).toMatch(/wce +≥ [\d,]+ +lower bound/);
});

test.each([
  [["--distribution", "a=gauss"], "an operand's law must be like"],
  [["--distribution", "a=1,a=2"], "operand a is given two laws"],
  [["--mixture", "a=0..3"], "a part of a mixture is a weight and laws"],
  [["--inputs", "missing.csv"], "cannot read missing.csv"],
])("%j is bad usage", (flags, message) => {
  expect(inexact("analyze", SPEC, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
