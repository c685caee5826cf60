import { describe, expect, test } from "vitest";
import { BINARY16, BINARY32, decodeFloat, encodeFloat } from "../../src/circuit/float-format.js";
import { analyze, design, evaluate, runCycles } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";

function randomRows(width, count) {
  const random = new Random(width);
  // Sparse multipliers reach the fast paths, which uniform ones seldom do.
  const sparse = () => (random.bits(width) & random.bits(width)) >> BigInt(random.below(width));
  return range(count).map((row) => [random.bits(width), row % 2 ? sparse() : random.bits(width)]);
}

const results = (circuit, rows) => [...runCycles(circuit, rows)].map(([result]) => result);

describe.each([8, 16])("at width %i", (width) => {
  const rows = randomRows(width, 120);

  test.each([
    "mac/merged:",
    "mac/merged:stage=0,merge=single",
    "mac/merged:stage=3",
    "mac/merged42:comp=exact",
    ...["1a", "1b", "2a", "2b", "3"].map((type) => `mac/vls:type=${type}`),
  ])("%s holds the sum of all earlier products", (spec) => {
    let total = 0n;
    const expected = rows.map(([a, b]) => BigInt.asUintN(2 * width, (total += a * b) - a * b));
    expect(results(design(`${spec},width=${width}`), rows)).toEqual(expected);
  });

  test.each(["none", "xor-not", "all"])("mul/iolb with protect=%s is exact at every step", (protect) => {
    expect(results(design(`mul/iolb:width=${width},protect=${protect}`), rows)).toEqual(rows.map(([a, b]) => a * b));
  });

  test.each(["mul/awtm:mode=2", "mul/awtm:aware=1", "mul/vlsbm:z=1"])("%s in two stages is one cycle late", (spec) => {
    const [plain, staged] = [0, 1].map((pipeline) => design(`${spec},width=${width},pipeline=${pipeline}`));
    const operands = rows.map((row) => row.map((word) => (plain.inputs[0].signed ? BigInt.asIntN(width, word) : word)));
    expect(staged.hardware).toMatchObject({ latency: 1, hasMemory: false });
    expect(results(staged, operands).slice(1)).toEqual(operands.slice(0, -1).map((row) => evaluate(plain, row)));
  });
});

test("one product of Ha and Lee's MAC is wrong on 640 inputs, and never too high", async () => {
  const { sums, metrics } = await analyze(design("mac/merged42:width=8,comp=ha-lee"));
  expect(sums.wrong).toBe(640n);
  expect(metrics).toMatchObject({ med: 3.5, bias: -3.5, wce: 896 });
});

test.each([
  ["exact52", 0, 0],
  ["exact62", 0, 0],
  ["modified52", 1 / 4, 1],
  ["exact42-mux", 0, 0],
  ["vls42", 0, 0],
  ["ha-lee", 4 / 16, 1],
  ["ha-lee:flag=1", 0, 0],
  ["ha-lee:flag=1,sum=printed", 4 / 16, 1],
])("cell/%s errs on %f of its patterns, by at most %i", async (name, er, wce) => {
  expect((await analyze(design(`cell/${name}`))).metrics).toMatchObject({ er, wce });
});

describe("floating point", () => {
  const view = new DataView(new ArrayBuffer(4));
  const numberOf = (pattern) => (view.setUint32(0, Number(pattern)), view.getFloat32(0));
  const patternOf = (value) => (view.setFloat32(0, value), BigInt(view.getUint32(0)));
  const random = new Random(2);

  test("binary32 is coded as the engine codes it", () => {
    for (const pattern of [0, 1, 2 ** 31, 0x7f800000, 0x7f7fffff, 0x800000, ...range(2000).map(() => random.word())]) {
      expect(decodeFloat(BINARY32, pattern)).toBe(numberOf(pattern));
      const product = numberOf(pattern) * numberOf(random.word());
      if (!Number.isNaN(product)) expect(BigInt(encodeFloat(BINARY32, product))).toBe(patternOf(product));
    }
    expect([65504, 65520, 2 ** -24, 2 ** -25, -2].map((value) => encodeFloat(BINARY16, value))).toEqual([
      0x7bff, 0x7c00, 1, 0, 0xc000,
    ]);
  });

  test("rounding to nearest gives the engine's product between normal numbers", () => {
    const circuit = design("fpmul/exact:round=nearest");
    // Short fractions make ties.
    const operand = (zeros) => ((random.word() & 0x807fffff & (-1 << zeros)) | ((70 + random.below(130)) << 23)) >>> 0;
    for (const row of range(300)) {
      const [a, b] = [0, 1].map(() => operand(row % 2 ? 11 : 0));
      expect(evaluate(circuit, [a, b])).toBe(patternOf(numberOf(a) * numberOf(b)));
    }
  });

  test.each([
    [Infinity, 0, NaN],
    [Infinity, 1e-40, NaN],
    [-Infinity, 2, -Infinity],
    [1e30, -1e30, -Infinity],
    [1e-30, -1e-30, -0],
    [1e-40, 1e30, 0],
    [NaN, 1, NaN],
  ])("%f times %f is %f", (a, b, product) => {
    expect(numberOf(evaluate(design("fpmul/mpm"), [a, b].map(patternOf)))).toBe(product);
  });
});
