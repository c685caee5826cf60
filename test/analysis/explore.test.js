import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cost } from "../../src/analysis/cost/cost.js";
import { exactBaseline } from "../../src/analysis/explore/baseline.js";
import { candidatesOf } from "../../src/analysis/explore/candidates.js";
import { paretoFront } from "../../src/analysis/explore/pareto.js";
import { analyze, catalog, compare, design, explore, InexactError } from "../../src/index.js";

const namesOf = (sources) => candidatesOf(sources).map(({ name }) => name);
const beats = (x, y) => x.every((value, axis) => value <= y[axis]) && x.some((value, axis) => value < y[axis]);
const bruteFront = (items, pointOf) => items.filter((x) => !items.some((y) => beats(pointOf(y), pointOf(x))));

test("the Pareto front is that of comparing all pairs", () => {
  const coordinate = fc.oneof(fc.integer({ min: -2, max: 3 }), fc.constant(Infinity));
  const clouds = fc
    .integer({ min: 1, max: 4 })
    .chain((axes) =>
      fc.array(fc.array(coordinate, { minLength: axes, maxLength: axes }), { maxLength: 40, size: "max" }),
    );
  const agrees = (points) => {
    const [indices, pointOf] = [[...points.keys()], (index) => points[index]];
    expect(new Set(paretoFront(indices, pointOf))).toEqual(new Set(bruteFront(indices, pointOf)));
  };
  fc.assert(fc.property(clouds, agrees), { seed: 1, numRuns: 300 });
});

describe("a pattern", () => {
  test.each([
    ["k=1..3,width=8", [1, 2, 3]],
    ["width=8,k=0..7:3", [0, 3, 6]],
    ["k=5, 1..2,7,width=8", [5, 1, 2, 7]],
    ["width=8,k=2|4|04", [2, 4]],
    ["width=8,k=*", [0, 1, 2, 3, 4, 5, 6, 7, 8]],
  ])("%s gives k = %j", (settings, values) => {
    expect(namesOf(`add/loa:${settings}`)).toEqual(values.map((k) => `add/loa:width=8,k=${k},adder=cla`));
  });

  test("follows a range that depends on an earlier parameter", () => {
    expect(namesOf("add/loa:width=4,6,k=*")).toHaveLength(5 + 7);
  });

  test("of a group holds every design of it, and varies all but the task", () => {
    const names = namesOf("mul/*:width=8");
    const ids = catalog().flatMap(({ id }) => (id.startsWith("mul/") ? [id] : []));
    expect([...new Set(names.map((name) => name.split(":")[0]))]).toEqual(ids);
    expect(names.filter((name) => name.startsWith("mul/bam:"))).toHaveLength(16 * 9);
    expect(names.filter((name) => /signed=1|adder=(?!rca)|width=(?!8)/.test(name))).toEqual([]);
  });

  test.each([
    ["add/loa:k=5..2", "write a range as k=0..8"],
    ["add/loa:k=1..", "write a range as k=0..8"],
    ["add/loa:k=0..8:0", "write a range as k=0..8"],
    ["add/loa:kk=1..2", 'has no parameter "kk"'],
    ["add/loa:k=0..99999999999", "more than 100,000 combinations"],
    ["mul/bam:vbl=0..999,hbl=0..999", "more than 100,000 combinations"],
    ["mull/*:width=8", 'did you mean "mul"'],
    ["mul/*", "needs a width"],
    ["mul/*:width=8,vlb=2", 'has no parameter "vlb"'],
  ])("%s is refused", (pattern, message) => {
    expect(() => candidatesOf(pattern)).toThrow(new RegExp(message, "i"));
  });
});

describe("compare", () => {
  test("gives what analyze and cost give, under the same inputs", async () => {
    const [spec, inputs] = ["mul/bam:width=5,vbl=3,hbl=1,adder=cla", { distribution: { a: { min: 1, max: 9 } } }];
    const { circuits, baselines } = await compare([spec], inputs);
    const { metrics } = await analyze(design(spec), { ...inputs, metrics: ["er", "nmed", "mred", "wce"] });
    const { area, delay, power } = await cost(design(spec), inputs);
    const exact = await cost(design("mul/dadda:width=5,adder=cla"), inputs);
    expect(circuits[0].values).toEqual({ ...metrics, area, delay, power });
    expect(baselines.map(({ circuit }) => circuit)).toEqual([exact.circuit]);
    expect(circuits[0].savings.power).toBeCloseTo((exact.power - power) / exact.power, 12);
  });

  test("holds each task against its own baseline", async () => {
    const { circuits } = await compare(
      ["add/trua:width=10,k=2", "div/aaxd:width=8", "sqrt/aasr:width=8", "add/clag:width=8"],
      { asDrawn: true },
    );
    const baselines = ["add/clag:width=10", "div/exdr:width=8", "sqrt/esrr:width=8", "add/clag:width=8"];
    expect(circuits.map(({ baseline }) => baseline)).toEqual(baselines);
    // The truncated adder is the 8-bit one, on the upper bits.
    expect(circuits[0].values.area).toBe(circuits[3].values.area);
    expect(circuits[3].savings).toEqual({ area: 0, delay: 0, power: 0 });
  });

  test("holds adders that ripple against one that does", async () => {
    const { circuits } = await compare(["add/trua:width=10,k=2,adder=rca", "add/rca:width=8"]);
    expect(circuits[0].baseline).toBe("add/rca:width=10");
    expect(circuits[0].values.area).toBe(circuits[1].values.area);
  });

  test("scores a stream of inputs on every circuit", async () => {
    function* trace() {
      yield* [
        [3, 3],
        [1, 4],
      ];
    }
    const { circuits } = await compare("add/trua:width=4,k=1,2", { inputs: trace(), metrics: ["med"] });
    expect(circuits.map(({ values }) => values.med)).toEqual([(2 + 1) / 2, (6 + 1) / 2]);
  });

  test("fails on a circuit that was named, and tells circuits of one name apart", async () => {
    await expect(compare(["add/rca:width=4", "add/loa:width=4,k=9"])).rejects.toThrow(
      "k must be an integer from 0 to 4",
    );
    const twins = [1, 2].map((k) => ({ ...design(`add/loa:width=4,k=${k}`), name: "mine" }));
    expect((await compare(twins)).circuits.map(({ circuit }) => circuit)).toEqual(["mine", "mine (2)"]);
  });
});

test.each([
  ["mul", [5, 3], false, 8],
  ["mul", [4, 4], true, 8],
  ["mul", [3, 5], true, 8],
  ["add", [4, 4], true, 5],
  ["add", [4, 4, 1], false, 5],
  ["add", [4, 4], false, 4],
  ["add", [3, 3, 3, 3], false, 5],
  ["sub", [4, 4], true, 5],
  ["div", [5, 5], false, 5],
  ["sqrt", [7], false, 4],
])("the baseline of %s on %j bits (signed: %s) is exact", async (kind, widths, signed, width) => {
  const operands = widths.map((bits, index) => ({ name: `x${index}`, width: bits, signed }));
  const baseline = exactBaseline({ operation: { kind }, operands, result: { width, signed } }, []);
  expect(baseline.outputs[0].wires).toHaveLength(width);
  expect((await analyze(baseline, { op: kind, overflow: "wrap" })).metrics.wce).toBe(0);
});

describe("explore", () => {
  const SPACE = "mul/bam:width=4,vbl=0..9,hbl=0..2";

  test("counts what a design does not admit, and ranks the rest as a brute-force search does", async () => {
    const found = await explore(SPACE, { where: "nmed<=8%, wce<60", pareto: ["nmed", "delay", "area"], best: "power" });
    expect([found.circuits.length, found.skipped.length]).toEqual([8 * 3, 2 * 3]);
    const met = found.circuits.filter(({ values }) => values.nmed <= 0.08 && values.wce < 60);
    expect(met.length).toBeGreaterThan(5);
    expect(found.circuits.filter(({ verdict }) => verdict === "met")).toEqual(met);
    const front = bruteFront(met, ({ values }) => [values.nmed, values.delay, values.area].map(Math.fround));
    expect(found.circuits.filter(({ onFront }) => onFront)).toEqual(front);
    const winner = met.find(({ circuit }) => circuit === found.best.circuit);
    expect(winner.values.power).toBe(Math.min(...met.map(({ values }) => values.power)));
  });

  test("gives the same on any number of threads, and goes on from saved outcomes", async () => {
    const [saved, shares] = [[], []];
    const onOutcome = (outcome) => saved.push(JSON.parse(JSON.stringify(outcome)));
    const whole = await explore(SPACE, { threads: 3, onOutcome, onProgress: ({ done }) => shares.push(done) });
    expect(shares).toEqual(saved.map((_, index) => (index + 1) / 30));
    expect(await explore(SPACE, { threads: 1, finished: saved.slice(0, 11), onOutcome })).toEqual(whole);
    expect(saved).toHaveLength(30 + 19);
  });

  test.each([1, 2])("stops when told to, on %i threads", async (threads) => {
    const [controller, seen] = [new AbortController(), []];
    const onOutcome = (outcome) => seen.push(outcome) === 3 && controller.abort(new Error("enough"));
    await expect(explore(SPACE, { threads, signal: controller.signal, onOutcome })).rejects.toThrow("enough");
    expect(seen).toHaveLength(3);
  });

  test("keeps the rest when a circuit cannot be loaded or has no operation", async () => {
    const broken = { name: "broken", load: () => Promise.reject(new InexactError("format", "it is cut short")) };
    const { circuits, skipped } = await explore([broken, "cell/guo-lagged", "add/loa:width=4,k=2"]);
    expect(circuits).toHaveLength(1);
    expect(skipped.map(({ cause }) => cause)).toEqual(["failed", "failed"]);
    await expect(explore([broken])).rejects.toThrow("broken: it is cut short");
  });

  test("keeps a group to one operation and sign", async () => {
    const { baselines, skipped } = await explore("add/*:width=4,k=2,cell=ama1,p=2,prop=1,gap=0,spec=0");
    expect(baselines.map(({ task }) => task)).toEqual(["unsigned 4+4-bit adder"]);
    expect(skipped.map(({ reason }) => reason)).toContain("it is not a plain add");
  });

  test("ranks by a measure of the user's, and by the size of a signed one", async () => {
    const kOf = (name) => /k=(\d)/.exec(name)?.[1] ?? 0;
    const measures = { quality: { measure: async ({ name }) => 10 - Number(kOf(name)), prefer: "high" } };
    const best = async (options) =>
      kOf((await explore("add/trua:width=6,k=1..5", { measures, ...options })).best.circuit);
    expect(await best({ where: "quality>=7" })).toBe("3");
    expect(await best({ best: "quality" })).toBe("1");
    // Dropping k bits of both operands gives a bias of 1 − 2^k.
    expect(await best({ where: "|bias|<=15" })).toBe("4");
    expect(await best({ best: "bias" })).toBe("1");
  });

  test("does not let a sample prove a constraint", async () => {
    const verdict = async (where) =>
      (await explore("add/trua:width=8,k=1", { method: "sample", samples: 4096, where })).circuits[0].verdict;
    // The true error rate is 75%, and the worst error 2.
    expect([await verdict("er<=85%"), await verdict("er<=75%"), await verdict("er<=65%")]).toEqual([
      "met",
      "unsure",
      "missed",
    ]);
    expect([await verdict("wce<=100"), await verdict("wce<2")]).toEqual(["unsure", "missed"]);
  });

  test.each([
    [{ where: "mred" }, "write a constraint like"],
    [{ where: "mred<=1.2.3" }, "write a constraint like"],
    [{ where: "area<=50%" }, "area is not a share"],
    [{ pareto: ["mred", "arae"] }, 'got "arae"'],
    [{ costs: ["mred"] }, "a cost must be one of"],
    [{ overflow: "warp" }, "overflow must be one of"],
    [{ were: "er<1" }, 'there is no option "were"'],
  ])("refuses %j", async (options, message) => {
    await expect(explore(SPACE, { threads: 1, ...options })).rejects.toThrow(message);
  });
});
