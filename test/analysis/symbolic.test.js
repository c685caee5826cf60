import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.ts";
import { requestOf } from "../../src/analysis/error/request.ts";
import { trySymbolically } from "../../src/analysis/error/symbolic.ts";
import { onSharedGates } from "../../src/logic/equivalence.ts";
import { analyze, catalog, design, evaluate } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";
import { abs } from "../../src/support/integers.ts";
import { allInputs, expectNear } from "../support/naive.js";
import { flattened, mutated, randomCircuits } from "../support/random-circuits.js";

const metrics = ["er", "med", "nmed", "bias", "nbias", "mse", "rmse", "stddev", "noeb", "wce", "hamming"];
const symbolic = (circuit, options) => analyze(circuit, { method: "symbolic", metrics, ...options });
const idsOf = (...kinds) => catalog().flatMap(({ id }) => (kinds.includes(id.split("/")[0]) ? [id] : []));

/** Either method may pick any of several worst inputs, so only the distance is compared. */
async function expectSameAsSweep(circuit, options) {
  const outcome = (method) =>
    analyze(circuit, { metrics, bitErrors: true, histogram: 8, threads: 1, ...options, method }).then(
      (report) => ({
        ...report,
        method: undefined,
        backend: undefined,
        fallbackReason: undefined,
        worst: report.worst && abs(report.worst.actual - report.worst.exact),
      }),
      (error) => (/no input .* is left/.test(error.message) ? error.message : Promise.reject(error)),
    );
  expect(await outcome("symbolic")).toEqual(await outcome("exhaustive"));
}

describe("the symbolic method agrees with a sweep", () => {
  test.each(idsOf("add"))("on %s", async (id) => {
    const circuit = design(`${id}:width=${id === "add/ara" || id === "add/triple" ? 12 : 8}`);
    await expectSameAsSweep(circuit);
    await expectSameAsSweep(circuit, { signed: true, overflow: "count" });
  });

  test.each(["mul/sdlc:width=6,depth=2", "mul/mitchell:width=6", "div/axdr:width=4", "sqrt/axsr:width=10"])(
    "on %s",
    (spec) => expectSameAsSweep(design(spec)),
  );

  test("on random netlists, under each overflow rule", async () => {
    const rules = fc.constantFrom("skip", "wrap", "count");
    const property = fc.asyncProperty(randomCircuits(), rules, fc.nat(1), (circuit, overflow, fractionBits) => {
      const bits = Math.min(fractionBits, circuit.outputs[0].wires.length - 1);
      return expectSameAsSweep({ ...circuit, operation: { ...circuit.operation, fractionBits: bits } }, { overflow });
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("on random netlists held against a changed copy", async () => {
    const property = fc.asyncProperty(randomCircuits(), fc.nat(), (circuit, seed) =>
      expectSameAsSweep(mutated(circuit, 2, seed), { against: circuit }),
    );
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });
});

describe("wide adders", () => {
  test.each([64, 128])("a lower-part OR adder of %i bits meets its closed forms", async (width) => {
    const report = await symbolic(design(`add/loa:width=${width},k=24`));
    expect(report).toMatchObject({ method: "symbolic", inputs: 4n ** BigInt(width) });
    expect(report.metrics).toMatchObject({ bias: 0.25, wce: 2 ** 23, mse: 4 ** 22 });
    expectNear(report.metrics.er, 1 - 0.75 ** 24);
    expect(report.sums.wrong).toBe((4n ** 24n - 3n ** 24n) * 4n ** BigInt(width - 24));
    expect(abs(report.worst.actual - report.worst.exact)).toBe(2n ** 23n);
  });

  test("an equal-segment adder of 128 bits loses independent carries", async () => {
    // A block of 8 bits carries out on 255 · 256 / 2 of its 4^8 inputs, and 15 blocks lose that carry.
    const [carries, inBlock] = [255n * 128n, 4n ** 8n];
    const weights = range(1, 16).map((block) => 256n ** BigInt(block));
    const total = weights.reduce((x, y) => x + y);
    const ofSquares = weights.reduce((x, y) => x + y * y, 0n);
    const { sums, worst } = await symbolic(design("add/esa:width=128,k=8"));
    expect(sums).toEqual({
      wrong: inBlock ** 16n - inBlock * (inBlock - carries) ** 15n,
      absolute: total * carries * inBlock ** 15n,
      signed: -total * carries * inBlock ** 15n,
      squared: (ofSquares * inBlock + (total ** 2n - ofSquares) * carries) * carries * inBlock ** 14n,
    });
    expect(worst.exact - worst.actual).toBe(total);
  });

  test.each(idsOf("add"))("%s stays small at 128 bits, and its worst input reaches its wce", async (id) => {
    const { worst, metrics } = await symbolic(design(`${id}:width=128`));
    expect(worst ? Number(abs(worst.actual - worst.exact)) : 0).toBe(metrics.wce);
  });

  test.each([
    ["add", [100, 100, 1], (2n ** 100n + 1n) * 2n ** 99n + (2n ** 100n - 1n) * 2n ** 99n],
    ["sub", [100, 100], (2n ** 100n + 1n) * 2n ** 99n],
  ])("%s with no carry out skips what overflows", async (kind, widths, fitting) => {
    // The carry-in is the first port where there is one, and bit 0 of the result is stuck at 0.
    const inputs = widths.map((width, index) => ({ name: "abc"[index], width })).reverse();
    const circuit = buildCircuit({ inputs, operation: { kind } }, (net, ...operands) => {
      const [a, b] = operands.slice(-2);
      let carry = kind === "sub" ? net.one : operands[0][0];
      const sum = a.map((bit, place) => {
        const cell = net.fullAdder(bit, kind === "sub" ? net.not(b[place]) : b[place], carry);
        carry = cell.carry;
        return cell.sum;
      });
      return [net.zero, ...sum.slice(1)];
    });
    const skipped = await symbolic(circuit);
    expect(skipped.inputs).toBe(fitting);
    expect(skipped.metrics.wce).toBe(1);
    expect((await symbolic(circuit, { overflow: "wrap" })).metrics).toMatchObject({ er: 0.5, bias: -0.5, mse: 0.5 });
  });
});

describe("distributions", () => {
  const bounds = ({ wires: { length }, signed }) =>
    signed ? { min: -(2 ** (length - 1)), max: 2 ** (length - 1) - 1 } : { min: 0, max: 2 ** length - 1 };
  const rangeIn = (port) =>
    fc
      .tuple(fc.integer(bounds(port)), fc.integer(bounds(port)))
      .map((ends) => ({ min: Math.min(...ends), max: Math.max(...ends) }));
  const bitsIn = ({ wires: { length } }, ...chances) =>
    fc.record({ bits: fc.array(fc.constantFrom(...chances), { minLength: length, maxLength: length }) });
  const withLaws = (lawOf) =>
    randomCircuits().chain((circuit) => fc.tuple(fc.constant(circuit), fc.tuple(...circuit.inputs.map(lawOf))));

  test("ranges and fixed bits give the integers of a sweep", async () => {
    const cases = withLaws((port) => fc.oneof(rangeIn(port), bitsIn(port, 0, 0.5, 1)));
    const property = fc.asyncProperty(cases, ([circuit, distribution]) => expectSameAsSweep(circuit, { distribution }));
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });

  test("probabilities per bit give the figures of a weighted sweep", async () => {
    const cases = withLaws((port) => fc.oneof(rangeIn(port), bitsIn(port, 0, 0.1, 0.3, 0.75, 1)));
    const property = fc.asyncProperty(cases, async ([random, distribution]) => {
      const circuit = { ...random, operation: { kind: distribution.length > 1 ? "add" : "weighted", weights: [3] } };
      const options = { distribution, overflow: "count", metrics: ["er", "med", "nmed", "mse", "wce", "hamming"] };
      const [report, swept] = [await symbolic(circuit, options), await analyze(circuit, options)];
      expect([report.inputs, report.sums, report.notes]).toEqual([swept.inputs, swept.sums, swept.notes]);
      for (const name of options.metrics) expectNear(report.metrics[name], swept.metrics[name], 1e-9);
    });
    await fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test("a wide lower-part OR adder errs where two low bits are both 1", async () => {
    const options = { distribution: { a: { bits: 0.1 }, b: { bits: 0.3 } }, metrics: ["er", "bias", "mse"] };
    const report = await analyze(design("add/loa:width=128,k=24"), options);
    expect(report.method).toBe("symbolic");
    expect(report.sums).toBeUndefined();
    expectNear(report.metrics.er, 1 - 0.97 ** 24);
    expectNear(report.metrics.bias, 0.03);
  });

  test("a normal distribution is refused where the error has no terms", async () => {
    const running = symbolic(design("div/mitchell"), { distribution: [{ mean: 100, sd: 10 }] });
    await expect(running).rejects.toMatchObject({ code: "option", message: expect.stringContaining("ranges") });
  });
});

describe("one wide circuit against another", () => {
  const multiplier = (settings = "") => design(`mul/dadda:width=32${settings}`);
  const withResult = (circuit, change) =>
    buildCircuit({ inputs: operandShapes(circuit) }, (net, ...operands) =>
      change(net, instantiate(net, circuit, operands)[0].wires, operands.flat()),
    );

  test.each([
    ["two adders", () => [design("add/clag:width=128"), design("add/dabk:width=128")]],
    ["a multiplier and itself", () => [multiplier(), multiplier()]],
    ["a multiplier in cells and in plain gates", () => [flattened(multiplier(), 2), multiplier()]],
    [
      "a divider in cells and in plain gates",
      () => [design("div/exdr:width=16"), flattened(design("div/exdr:width=16"), 4)],
    ],
    ["multipliers with other adders", () => [multiplier(",adder=hybrid,fa=xnor-mux"), multiplier(",adder=rca")]],
  ])("%s are proved equal", async (_, make) => {
    const [circuit, against] = make();
    const report = await symbolic(circuit, { against, metrics: "all" });
    expect(report.sums.wrong).toBe(0n);
    expect(report.worst).toBeUndefined();
    expect(report.metrics).toMatchObject({ er: 0, nmed: 0, mred: 0, wcre: 0 });
  });

  test("adders that differ on one input in 2^256 are told apart", async () => {
    const against = design("add/rca:width=128");
    const circuit = withResult(design("add/clag:width=128"), (net, [low, ...rest], bits) => [
      net.xor(low, net.and(...bits)),
      ...rest,
    ]);
    const { sums, worst } = await symbolic(circuit, { against });
    expect(sums.wrong).toBe(1n);
    expect(worst.operands).toEqual([2n ** 128n - 1n, 2n ** 128n - 1n]);
  });

  test("multipliers that differ in a low bit get exact figures, but for those that need the largest result", async () => {
    const against = design("mul/sdlc:width=32");
    const circuit = withResult(against, (net, [, ...rest]) => [net.zero, ...rest]);
    const report = await symbolic(circuit, { against, metrics: ["er", "nmed", "bias"] });
    expect(report.metrics).toEqual({ er: 0.25, bias: -0.25 });
    expect(report.notes).toEqual([expect.stringMatching(/^left out nmed: /)]);
  });

  test("multipliers that differ on one input in 2^64 are too large to count, but that input is found", async () => {
    const needle = 0x1234_5678_9abc_def1n;
    const circuit = withResult(multiplier(), (net, result, bits) => {
      const isNeedle = net.and(...net.constant(needle, 64).map((bit, place) => net.xnor(bit, bits[place])));
      return result.with(40, net.xor(result[40], isNeedle));
    });
    expect(await trySymbolically(requestOf(circuit, { against: multiplier() }))).toEqual({
      outOfReach: expect.stringContaining("too large"),
      wrongInput: needle,
    });
  }, 60_000);

  test("rebuilding a circuit on the gates of another keeps its function", async () => {
    const property = fc.asyncProperty(randomCircuits({ inputBits: 8 }), fc.nat(), async (circuit, seed) => {
      const rebuilt = await onSharedGates(circuit, flattened(mutated(circuit, 1, seed), seed), async () => {});
      const results = (model) => allInputs(circuit.inputs).map((operands) => evaluate(model, operands));
      expect(results(rebuilt)).toEqual(results(circuit));
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

describe("what the symbolic method cannot do", () => {
  test("a multiplier stops at the limit, with a message", async () => {
    await expect(
      symbolic(design("mul/drum:width=32"), { against: design("mul/dadda:width=32") }),
    ).rejects.toMatchObject({
      code: "limit",
      message: expect.stringMatching(/grow too large .* "sample". It does differ .*: a = \d+, b = \d+ gives/),
    });
  }, 60_000);

  test("relative errors are left out with a note, unless there is no error", async () => {
    const options = { metrics: ["er", "mred"], within: [0.1] };
    const [inexact, exact] = [await symbolic(design("add/loa"), options), await symbolic(design("add/rca"), options)];
    expect(Object.keys(inexact.metrics)).toEqual(["er"]);
    expect(inexact.within).toBeUndefined();
    expect(inexact.notes).toEqual([expect.stringMatching(/^left out mred, within: /)]);
    expect(exact.metrics).toEqual({ er: 0, mred: 0 });
  });

  test("a plain function is refused", async () => {
    await expect(symbolic((a, b) => a + b, { op: "add", width: 8 })).rejects.toThrow("no gates");
  });

  test("a signal stops it while it runs", async () => {
    const controller = new AbortController();
    const running = symbolic(design("mul/mitchell:width=32"), { signal: controller.signal });
    setImmediate(() => controller.abort(new Error("enough")));
    await expect(running).rejects.toThrow("enough");
  });
});
