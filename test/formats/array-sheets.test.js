import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeKernel, decodeSignal } from "../../src/apps/index.ts";
import { parseHistogram, parseTrace } from "../../src/formats/index.ts";

// NumPy wrote these files: fixtures/arrays/README.md has the program.
const file = (name) => ({ name, content: readFileSync(new URL(`fixtures/arrays/${name}.npy`, import.meta.url)) });
const operands = (width, signed = true) => ["a", "b"].map((name) => ({ name, width, signed }));

async function* inPieces(bytes) {
  for (let at = 0; at < bytes.length; at += 7) yield bytes.subarray(at, at + 7);
}

async function trace(source, shapes = operands(8), options) {
  const rows = [];
  for await (const batch of parseTrace(source, shapes, options)) rows.push(...batch);
  return rows;
}

test.each(["rows", "big-endian", "half", "fortran", "stacked", "records"])("a trace is read from %s", async (name) => {
  const rows = [
    [10n, -11n],
    [1n, 0n],
    [-128n, 127n],
  ];
  expect(await trace(file(name))).toEqual(rows);
  expect(await trace({ name, content: inPieces(file(name).content) })).toEqual(rows);
});

test("a long trace is streamed across the pieces of its file", async () => {
  const { content } = file("rows");
  const header = Buffer.from(content.toString("latin1", 0, 128).replace("(3, 2), }    ", "(30000, 2), }"), "latin1");
  const bytes = Buffer.concat([header, ...Array(10_000).fill(content.subarray(128))]);
  const rows = await trace({ name: "long", content: inPieces(bytes) });
  expect([rows.length, rows[29_998], rows[29_999]]).toEqual([30_000, [1n, 0n], [-128n, 127n]]);
});

test("integers of 64 bits keep all their digits", async () => {
  expect(await trace(file("wide"), operands(64, false))).toEqual([[2n ** 64n - 1n, 2n ** 53n + 1n]]);
});

test.each(["unique", "bincount"])("a histogram is read from what numpy.%s gives", async (name) => {
  expect(await parseHistogram(file(name), { name: "a", width: 3 })).toEqual([
    { value: 1n, weight: 2 },
    { value: 2n, weight: 1 },
    { value: 5n, weight: 3 },
  ]);
});

test("signals and kernels are read too", async () => {
  expect([...(await decodeSignal(file("bincount"))).samples]).toEqual([0, 2, 1, 0, 0, 3]);
  expect(await decodeKernel(file("stacked"))).toEqual([
    [10, 1, -128],
    [-11, 0, 127],
  ]);
});

test("what cannot be read rightly is refused", async () => {
  const { content } = file("rows");
  await expect(trace({ name: "t", content: content.subarray(0, -1) })).rejects.toThrow("cut off");
  await expect(trace({ name: "t", content: Buffer.concat([content, content]) })).rejects.toThrow("more bytes follow");
  await expect(trace(file("objects"))).rejects.toThrow("must hold integers or reals");
  await expect(trace(file("rows"), operands(8), { radix: 16 })).rejects.toThrow("--radix is for text");
  await expect(trace(file("rows"), operands(8, false))).rejects.toThrow('rows:1: b must be from 0 to 255; got "-11"');
  await expect(parseHistogram(file("bincount"), { name: "a", width: 2 })).rejects.toThrow(
    "6 entries, for the 4 values",
  );
  await expect(parseHistogram(file("bincount"), operands(8)[0])).rejects.toThrow("a is signed");
});
