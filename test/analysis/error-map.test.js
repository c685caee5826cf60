import { describe, expect, test } from "vitest";
import { exactResult } from "../../src/circuit/operation.js";
import { design, errorMap, evaluate } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";

const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Each cell's metrics, from one evaluation at a time. */
function naiveCells(circuit, bins, isCounted = () => true) {
  const runs = circuit.inputs.map(({ wires, signed }) => {
    const [size, count] = [2 ** wires.length, Math.min(bins, 2 ** wires.length)];
    const valueAt = (place) => BigInt(place - (signed ? size / 2 : 0));
    return range(count).map((bin) => range((bin * size) / count, ((bin + 1) * size) / count).map(valueAt));
  });
  const unit = 2 ** (circuit.operation.fractionBits ?? 0);
  return (runs[1] ?? [[undefined]]).flatMap((ys) =>
    runs[0].map((xs) => {
      const pairs = xs
        .flatMap((x) => ys.map((y) => (y === undefined ? [x] : [x, y])))
        .map((operands) => [
          Number(evaluate(circuit, operands)) / unit,
          Number(exactResult(circuit.operation, operands)),
        ])
        .filter(([, exact]) => !Number.isNaN(exact) && isCounted(exact));
      const errors = pairs.map(([actual, exact]) => actual - exact);
      return {
        bias: mean(errors),
        med: mean(errors.map(Math.abs)),
        er: mean(errors.map((error) => Number(error !== 0))),
        wce: errors.length > 0 ? Math.max(...errors.map(Math.abs)) : NaN,
        mred: mean(pairs.filter(([, exact]) => exact !== 0).map(([actual, exact]) => Math.abs(actual / exact - 1))),
      };
    }),
  );
}

describe.each(["simd", "js"])("on the %s back end", (backend) => {
  test.each([
    ["mul/bam:width=6,vbl=4,hbl=2", 8],
    ["mul/bbm:width=6,vbl=5", 4],
    ["add/loa:width=4,k=2", 256],
    ["sqrt/aasr:width=12,keep=4", 16],
    ["div/seerad:width=8,out=fixed", 32, (exact) => exact < 16],
  ])("the map of %s in %i bins is that of a plain loop", async (spec, bins, isCounted) => {
    const map = await errorMap(design(spec), { bins, backend });
    expect(map.method).toBe("exhaustive");
    const expected = naiveCells(design(spec), bins, isCounted);
    const digits = (value) => (value + 0).toFixed(9);
    for (const [metric, values] of Object.entries(map.cells))
      expect(Array.from(values, digits), metric).toEqual(expected.map((cell) => digits(cell[metric])));
  });

  test("a wide circuit is sampled, and its cells follow top bits that lie in two words", async () => {
    // The truncated adder drops 33 bits of each operand, of which bits 31 and 32 vary from cell to cell.
    const map = await errorMap(design("add/trua:width=34,k=33"), { bins: 8, samples: 20_000, backend });
    expect(map).toMatchObject({ method: "sampled", inputs: 20_000 });
    map.cells.bias.forEach((bias, cell) => {
      const dropped = (cell % 4) + ((cell >> 3) % 4) + 1;
      expect(Math.abs(bias / 2 ** 31 + dropped)).toBeLessThan(0.12);
    });
  });
});

test("a map of several shards adds them up", async () => {
  const map = await errorMap(design("add/trua:width=11,k=8"), { bins: 16, method: "exhaustive" });
  expect(map.inputs).toBe(2 ** 22);
  expect([0, 1, 17].map((cell) => map.cells.wce[cell])).toEqual([254, 382, 510]);
});

test("a map refuses what it cannot do", async () => {
  const adder = design("add/loa:width=64");
  await expect(errorMap(adder, { bins: 12 })).rejects.toThrow("bins must be a power of two; got 12");
  await expect(errorMap(adder, { method: "exhaustive" })).rejects.toThrow("sample it");
  await expect(errorMap(adder, { inputs: [[1, 2]] })).rejects.toThrow("takes no distribution");
});

test("a sampled map gives all cells as many samples, and spreads too few over the whole plane", async () => {
  const circuit = design("mul/mitchell:width=16");
  const filled = async (samples) =>
    Array.from((await errorMap(circuit, { bins: 64, samples })).cells.er, (er) => Number(!Number.isNaN(er)));
  expect(mean(await filled(4096))).toBe(1);
  const sparse = await filled(1024);
  for (const start of [0, 1024, 2048, 3072]) expect(mean(sparse.slice(start, start + 1024))).toBeCloseTo(0.25, 1);
});

test("both back ends draw the same map", async () => {
  const [simd, js] = await Promise.all(
    ["simd", "js"].map((backend) => errorMap(design("mul/bbm:width=16,vbl=12"), { bins: 4, samples: 5000, backend })),
  );
  expect(simd.cells.bias).toEqual(js.cells.bias);
});
