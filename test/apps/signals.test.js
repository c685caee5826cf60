import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chooseFilters } from "../../src/apps/filters/choose.ts";
import { NetlistFilter } from "../../src/apps/filters/netlist-filter.ts";
import { Workbench } from "../../src/apps/arithmetic/workbench.ts";
import { apply, decodeDigits } from "../../src/apps/index.ts";
import { design, evaluate } from "../../src/index.ts";
import { Random } from "../../src/support/random.ts";
import { asFunction, gaussians, limit, plus, times, total, upTo } from "./plain.js";

const run = (name, options) => apply(name, { savings: false, ...options });
const dB = (ratio) => 10 * Math.log10(ratio);
const meanSquare = (values) => total(values.map((value) => value * value)) / values.length;
const filtered = (samples, taps, mul = times) =>
  samples.map((_, n) => total(taps.map((tap, k) => mul(tap, samples[n - k] ?? 0))));
const noise = upTo(300)
  .map(gaussians(7))
  .map((value) => limit(0.3 * value, -0.99, 0.99));

describe("fir", () => {
  test.each(["mul/booth8", "mul/abm:trunc=15"])("with %s it equals the plain filter", async (mul) => {
    const taps = [0.5, -0.25, 0.11, 0.03];
    const { signals, report } = await run("fir", {
      mul,
      signal: { samples: noise },
      kernel: [taps],
      settings: { tapBits: 10 },
    });
    const words = (values, bits) => values.map((value) => Math.round(value * 2 ** bits));
    const wanted = filtered(words(noise, 14), words(taps, 10), asFunction(mul)).map((sum) => sum / 2 ** 24);
    expect([...signals.approximate.samples]).toEqual(wanted);
    const ideal = filtered(noise, taps).slice(3);
    expect(report.snr).toBeCloseTo(
      dB(meanSquare(ideal) / meanSquare(ideal.map((value, n) => value - wanted[n + 3]))),
      6,
    );
  });

  test("the tones come in at the SNR of their amplitudes", async () => {
    expect((await run("fir")).report.inputSnr).toBeCloseTo(dB(1 / (0.25 + 0.16 + 2e-3)), 1);
  });

  test("a signal in large units comes back in them", async () => {
    const { signals } = await run("fir", { signal: { samples: [4096, -12_000, 30_000] }, kernel: [[0.5]] });
    expect([...signals.exact.samples]).toEqual([2048, -6000, 15_000]);
  });
});

test.each(["mul/booth8", "mul/tbm:k=4"])("lms with %s equals the plain algorithm", async (spec) => {
  const [mul, plant, one] = [asFunction(spec), [0.5, -0.375, 0.125], 2 ** 15];
  const x = noise.map((sample) => Math.round(sample * one));
  let w = [0, 0, 0, 0];
  const errors = filtered(x, plant).map((d, n) => {
    const e = Math.round(d) - Math.round(total(w.map((weight, i) => mul(x[n - i] ?? 0, weight) + 999)) / one);
    w = w.map((weight, i) => weight + Math.round((mul(x[n - i] ?? 0, e) + 999) / one / 4));
    return e / one;
  });
  const { report } = await run("lms", {
    mul: spec,
    signal: { samples: noise },
    kernel: [plant],
    settings: { taps: 4, q: 2, compensation: 999 },
  });
  expect(report.steadyMse).toBeCloseTo(dB(meanSquare(errors.slice(-30))), 9);
  expect(report.misalignment).toBeCloseTo(
    dB(meanSquare(w.map((weight, i) => weight / one - (plant[i] ?? 0))) / meanSquare([...plant, 0])),
    9,
  );
});

const composed = (filter) =>
  chooseFilters(new Workbench("test", { filter }, undefined, []), {}, 64).start("approximate");
/** The long runs read nothing of a catalogue filter but its name, so a small netlist stands in for a large one. */
const named = (name) => ({ ...design("filter/lms:taps=1"), name });

describe("adaptive filters", () => {
  test.each([
    [0, [7827, 3888, 722]],
    [5, [8333, 3900, 721]],
    [7, [8557, 3892, 718]],
    [9, [8622, 3882, 715]],
  ])("T%i with 64 taps meets the check values of an independent model", (k, wanted) => {
    const filter = composed(named(`filter/jiang-da:k=${k}`));
    const outputs = upTo(200).map((n) => {
      const x = ((40_503 * n) % 262_144) - 131_072;
      const y = filter.output(x);
      filter.adapt(x >> 1);
      return y;
    });
    expect([outputs.at(-1), filter.weights[0], filter.weights[1]]).toEqual(wanted);
  });

  test.each([
    "filter/jiang-da:taps=64,k=9",
    "filter/jiang-da:taps=7,k=0",
    "filter/jiang-da:taps=5,k=1,q=0,width=24",
    "filter/jiang-da:taps=1,k=3,q=10,width=12",
    "filter/jiang-da:taps=2,k=15,q=2,width=24",
    "filter/lms:taps=5",
    "filter/lms:taps=3,width=7,q=1",
    "filter/dlms:taps=4,delay=1,q=3",
    "filter/dlms:taps=4,delay=2,q=3,prune=11",
    "filter/dlms:taps=2,delay=5,width=10,q=2,prune=8",
  ])("%s composed of its blocks equals the whole netlist, cycle by cycle", (spec) => {
    const circuit = design(spec);
    const [random, one] = [new Random(3), 2 ** (circuit.inputs[0].wires.length - 1)];
    const filters = [composed(circuit), new NetlistFilter(circuit)];
    for (let cycle = 0; cycle < 120; cycle++) {
      const [x, d] = upTo(2).map(() => (cycle % 17 === 5 ? -one : random.below(2 * one) - one));
      expect(filters[0].output(x), `cycle ${cycle}`).toBe(filters[1].output(x));
      for (const filter of filters) filter.adapt(d);
    }
  });

  test.each([
    ["filter/lms:width=20", -39.97],
    ["filter/lms:width=14", -38.12],
    ["filter/jiang-da:k=9", -39.76],
  ])("%s converges to within 0.5 dB of the independent model", async (spec, wanted) => {
    const { report } = await run("adaptive", { filter: named(spec), settings: { runs: 1 } });
    expect(Math.abs(report.steadyMse - wanted)).toBeLessThan(0.5);
  });

  test("adaptive equals the plain algorithm on an exact multiplier, and on a filter that is known only by its gates", async () => {
    const [one, plant, draw] = [2 ** 11, [0.4, -0.2], gaussians(1)];
    const word = (value) => limit(Math.round(value), -one, one - 1);
    const x = noise.map((sample) => word((sample / Math.max(...noise.map(Math.abs))) * one));
    const hiss = x.map(() => 0.01 * draw());
    let w = [0, 0, 0];
    const errors = filtered(x, plant).map((clean, n) => {
      const e = word(clean + hiss[n] * one) - total(w.map((weight, i) => Math.round((weight * (x[n - i] ?? 0)) / one)));
      w = w.map((weight, i) => weight + Math.round((e * (x[n - i] ?? 0)) / one / 4));
      return e / one;
    });
    const wanted = dB((1e-4 * meanSquare(errors.slice(-40))) / meanSquare(hiss.slice(-40)));
    for (const circuits of [
      { mul: "mul/booth8:width=12" },
      { filter: { ...design("filter/lms:width=12,taps=3,q=2"), name: "mine" } },
    ]) {
      const { report } = await run("adaptive", {
        ...circuits,
        signal: { samples: noise },
        kernel: [plant],
        settings: { taps: 3, q: 2, runs: 1 },
      });
      expect(report.steadyMse).toBeCloseTo(wanted, 9);
    }
  });

  test("the eye reflex equals a plain model in state-space form", async () => {
    const [one, a0, a1] = [2 ** 19, 1 / 0.37 / 0.057, 1 / 0.37 + 1 / 0.057];
    let [v, b, p1, p2, command, line, w] = [0, 0, 0, 0, 0, Array(128).fill(0), Array(128).fill(0)];
    const slips = upTo(2000).map((step) => {
      const head = 0.1 * Math.sin((2 * Math.PI * 3 * step) / 1000);
      line = [Math.round(command * one), ...line.slice(0, -1)];
      const drive = head - v / 6 + total(w.map((weight, i) => Math.round((weight * line[i]) / one))) / one;
      command = drive + 5.05 * b;
      const slip = head - (command + (5 - a1) * p2 - a0 * p1);
      [v, b, p1, p2] = [
        v + (head - v / 6) / 1000,
        b + (drive - 2 * b) / 1000,
        p1 + p2 / 1000,
        p2 + (command - a0 * p1 - a1 * p2) / 1000,
      ];
      w = w.map((weight, i) => weight + Math.round((Math.round(slip * one) * line[i]) / one / 256));
      return slip;
    });
    const { report } = await run("vor", { mul: "mul/booth8:width=20", settings: { seconds: 2 } });
    expect(report.slip).toBeCloseTo(Math.sqrt(meanSquare(slips.slice(-1000))), 9);
  });

  test("a small filter's savings are against filter/lms of its size", async () => {
    const { savings } = (
      await apply("adaptive", { filter: "filter/jiang-da:taps=2,k=9", savings: true, settings: { iterations: 100 } })
    ).report;
    expect(savings.filter.against).toBe("filter/lms:width=20,taps=2,q=8");
    expect(Math.min(savings.filter.area, savings.filter.energy)).toBeGreaterThan(0.2);
  });
});

describe("inner products", () => {
  test("mac/jiang-da is the sum of its cut rows, and mac/booth8 is the rounded product", () => {
    const triple = asFunction("add/ara:width=12,k=8,fix=recover");
    const product = (w, x) =>
      total(
        upTo(4).map((j) => {
          const [below, low, middle, top] = upTo(4).map((bit) => ((2 * w) >> (3 * j + bit)) & 1);
          const size = Math.abs(below + low + 2 * middle - 4 * top);
          const row = size === 3 ? triple(x) : size * x;
          return Math.floor(((top ? ~row : row) * 8 ** j) / 2 ** 11);
        }),
      ) + 2;
    const [approximate, exact, random] = [design("mac/jiang-da:taps=3"), design("mac/booth8:taps=3"), new Random(5)];
    for (let trial = 0; trial < 100; trial++) {
      const words = upTo(6).map(() => (trial === 0 ? 0 : random.below(65_536)) - 32_768);
      const short = words.map((word) => (word >> 4) | 1);
      expect(evaluate(approximate, words)).toBe(
        BigInt(16 * total(upTo(3).map((i) => product(short[i], short[i + 3])))),
      );
      expect(evaluate(exact, words)).toBe(
        BigInt(Math.round(total(upTo(3).map((i) => words[i] * words[i + 3])) / 2 ** 15)),
      );
    }
  });

  test("an exact one errs by its rounding alone", async () => {
    const { report } = await run("inner-product", { mac: "mac/booth8:taps=4", settings: { vectors: 5000 } });
    expect(report.deviation).toBeCloseTo(Math.sqrt(1 / 12), 2);
    expect(report).toMatchObject(report.exact);
  });
});

describe("the network", () => {
  test("it classifies at least 95% of some MNIST test digits with an exact multiplier", async () => {
    const files = ["images-idx3", "labels-idx1"].map((name) => ({
      name,
      content: readFileSync(new URL(`fixtures/first-${name}-ubyte.gz`, import.meta.url)),
    }));
    const { report } = await run("mnist", { mul: "mul/dadda:width=8", digits: await decodeDigits(...files) });
    expect(report.accuracy).toBeGreaterThanOrEqual(0.95);
    expect(report.agreement).toBe(1);
  });

  test.each([
    [{ mul: "mul/dadda:width=8" }, 1],
    [{ mul: "mul/cam2" }, 1],
    [{ mul: "mul/krishna" }, 2],
    [{ mul: "mul/cam2", add: "add/loa:width=32,k=11" }, 1],
  ])("with %j and other weights it equals the plain network", async (circuits, divisor) => {
    const random = new Random(2);
    const layer = (outputs, inputs) => ({
      weights: upTo(outputs).map(() => upTo(inputs).map((at) => (at === 0 ? -127 : random.below(255) - 127))),
      bias: upTo(outputs).map(() => random.below(100) / 200),
      scale: 0.01,
    });
    const layers = [{ ...layer(7, 9), range: 2 }, layer(5, 7)];
    const digits = {
      pixels: new Uint8Array(9 * 60).map(() => Math.max(0, random.below(400) - 144)),
      labels: new Uint8Array(60),
    };
    const [mul, add] = [asFunction(circuits.mul), circuits.add ? asFunction(circuits.add) : plus];
    const product = (byte, weight) =>
      divisor === 2 ? mul(byte >> 1, weight) : (weight < 0 ? -1 : 1) * mul(byte, Math.abs(weight));
    const forward = ({ weights, bias }, bytes, range) =>
      weights.map(
        (row, at) =>
          (row.map((weight, i) => product(bytes[i], weight)).reduce((a, b) => add(a >>> 0, b >>> 0) | 0) *
            divisor *
            0.01 *
            range) /
            255 +
          bias[at],
      );
    const wanted = upTo(60).map((digit) => {
      const hidden = forward(layers[0], digits.pixels.subarray(9 * digit), 1).map((sum) =>
        limit(Math.round((sum * 255) / 2), 0, 255),
      );
      const scores = forward(layers[1], hidden, 2);
      return scores.indexOf(Math.max(...scores));
    });
    expect(new Set(wanted).size).toBeGreaterThan(1);
    for (const backend of ["simd", "js"])
      expect([
        ...(await run("mnist", { ...circuits, digits, weights: { layers }, backend })).classes.approximate,
      ]).toEqual(wanted);
  });
});

test.each([
  ["fir", { mul: "mul/cam1" }, "needs a signed multiplier"],
  ["fir", { signal: { samples: [1, 2] } }, "at least 30 samples"],
  ["fir", { signal: { samples: [1, NaN] }, kernel: [[1]] }, "sample 2 of the signal must be a number"],
  [
    "fir",
    {
      kernel: [
        [1, 2],
        [3, 4],
      ],
    },
    "one row or one column",
  ],
  ["adaptive", { filter: "mul/booth8" }, "needs a clocked filter"],
  ["adaptive", { filter: "filter/lms:taps=2", settings: { taps: 3 } }, "has its own taps"],
  ["adaptive", { filter: "filter/lms:taps=2", mul: "mul/booth8" }, "not both"],
  ["inner-product", { mac: "mul/booth8" }, "needs an inner product"],
  [
    "mnist",
    { weights: { layers: [{ weights: [[1, 2]] }, { weights: [[1, 2]] }] } },
    "layer 2 of the network: each row of its weights must have 1 numbers",
  ],
  ["mnist", { weights: { layers: [{ weights: [[1, 2]] }] } }, "takes 2 pixels a digit"],
  ["mnist", { weights: [] }, "a network is"],
])("bad use of %s is refused, case %#", (name, options, message) =>
  expect(run(name, options)).rejects.toThrow(message),
);

test.each(["lms", "adaptive"])("%s refuses a plant that its weights cannot reach", (name) =>
  expect(apply(name, { kernel: [[1, 2, 1]] })).rejects.toThrow("scale the plant's taps down"),
);
