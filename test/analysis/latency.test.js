import { describe, expect, test } from "vitest";
import { encodeFloat } from "../../src/analysis/float/index.js";
import { accumulationError, latency } from "../../src/analysis/latency/index.js";
import { buildCircuit, instantiate, rippleAdder } from "../../src/blocks/index.js";
import { operandShapes } from "../../src/circuit/circuit.js";
import { evaluateOutputs } from "../../src/circuit/evaluate.js";
import { analyze, design, evaluate } from "../../src/index.js";
import { chunks, range, sum } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";

const SOUND = { finalError: { count: 0n }, silentMiss: { count: 0n } };
const counts = ({ paths }) => Object.fromEntries(paths.map(({ name, count }) => [name, Number(count)]));

describe("the speculative MACs", () => {
  test.each([
    ["1a", 44800n, 35175n, 9625n, 1349.375],
    ["1b", 49152n, 40320n, 8832n, 534.9375],
    ["2a", 61440n, 61200n, 240n, 15300],
    ["2b", 61440n, 61200n, 240n, 15300],
    ["3", 61440n, 61200n, 240n, 13005],
  ])("type %s is sound at width 8, and loses on uniform operands", async (type, slow, wrong, alarms, med) => {
    const report = await latency(design(`mac/vls:width=8,type=${type}`));
    expect(report).toMatchObject({
      ...SOUND,
      slow: { count: slow, inputs: 65536n },
      speculatedWrong: { count: wrong },
      falseAlarm: { count: alarms },
      speculation: { metrics: { med } },
    });
    expect(report.delay.short).toBeLessThan(report.delay.long);
    expect(report.delay.speedup).toBeLessThan(1);
  });

  test("the published delays give the mean and the break-even point", async () => {
    const options = { delays: { fast: 0.58, slow: 0.73 }, baseline: 0.66, dependent: 0.4 };
    const { delay, cycles } = await latency(design("mac/vls:type=2b"), options);
    expect(delay.mean).toBeCloseTo((0.58 + 15 * 0.73) / 16, 12);
    expect(delay.breakEven).toBeCloseTo(7 / 15, 12);
    expect(cycles.perOperation).toBe(1 + 0.4 * (15 / 16));
    const small = await latency(design("mac/vls:type=2b"), { ...options, distribution: { b: { max: 15 } } });
    expect(small.delay.mean).toBe(0.58);
  });

  test("weights that differ still give an exact share", async () => {
    const { slow, falseAlarm } = await latency(design("mac/vls:type=1a"), {
      distribution: { a: 0, b: { bits: 0.25 } },
    });
    expect(slow.method).toBe("exhaustive");
    expect(slow.share).toBeCloseTo(1 - (15 / 16) ** 4, 12);
    expect(falseAlarm.share).toBeCloseTo(slow.share, 12);
  });
});

describe("the error after some accumulations", () => {
  const random = new Random(3);
  const rows = range(5 * 2100 + 3).map(() => [random.below(256), random.below(256)]);
  const sums = chunks(rows, 5).slice(0, 2100);
  const meanOf = (term) => sum(sums.map((part) => sum(part.map(term)))) / sums.length;

  test.each(["simd", "js"])("is the sum of the products' errors, on the %s back end", async (backend) => {
    const circuit = design("mac/merged42:comp=ha-lee");
    const report = await accumulationError(circuit, 5, { inputs: rows, backend });
    expect(report.final.bias).toBe(meanOf(([a, b]) => Number(evaluate(circuit, [a, b])) - a * b));
    expect(report.overflow).toBe(sums.filter((part) => sum(part.map(([a, b]) => a * b)) >= 65536).length / 2100);
  });

  test("is none for a speculative MAC, unless it ignores its flag", async () => {
    const { final, speculated } = await accumulationError(design("mac/vls:type=2b"), 5, { inputs: rows });
    expect(final.er).toBe(0);
    expect(speculated.bias).toBe(meanOf(([a, b]) => -a * (b & 0xf0)));
  });

  test("is taken against another circuit's products", async () => {
    const against = design("mul/drum:width=8,k=3");
    const { final } = await accumulationError(design("mac/merged"), 1, { inputs: [[23, 45]], against });
    expect(final.bias).toBe(23 * 45 - Number(evaluate(against, [23, 45])));
  });

  test("counts a sum as wrapped when one product alone does not fit", async () => {
    const product = design("mul/dadda:width=4");
    const narrow = buildCircuit({ inputs: operandShapes(product), operation: { kind: "mul" } }, (net, a, b) => {
      const total = net.register(6);
      total.load(rippleAdder(net, total.value, instantiate(net, product, [a, b])[0].wires.slice(0, 6)).slice(0, 6));
      return total.value;
    });
    const inputs = chunks([15, 15, 0, 0, 3, 3, 1, 2], 2);
    expect(await accumulationError(narrow, 2, { inputs })).toMatchObject({ overflow: 0.5, final: { er: 0 } });
  });

  test("takes a speculated sum before the clock edge", async () => {
    const product = design("mul/dadda:width=4");
    const mac = buildCircuit({ inputs: operandShapes(product), operation: { kind: "mul" } }, (net, a, b) => {
      const total = net.register(12);
      const next = rippleAdder(net, total.value, instantiate(net, product, [a, b])[0].wires).slice(0, 12);
      total.load(next);
      return Object.entries({ sum: total.value, spec: next }).map(([name, wires]) => ({ name, signed: false, wires }));
    });
    expect((await accumulationError(mac, 2, { inputs: chunks([3, 5, 7, 9], 2) })).speculated.er).toBe(0);
  });

  test("is refused for a circuit that keeps no sum", async () => {
    await expect(accumulationError(design("mul/awtm:pipeline=1"), 4)).rejects.toThrow("does not accumulate");
  });
});

describe("the multi-path floating-point multiplier", () => {
  const numbers = (values) => {
    const format = design("fpmul/exact").float;
    return { histogram: values.map((value) => [encodeFloat(format, value), 1]) };
  };
  const delays = { 1: 4.37, 2: 3.18, 3: 2.88 };

  test.each([
    ["5-2", { 1: 9216, 2: 51793, 3: 4527 }],
    ["6-2", { 1: 4096, 2: 56913, 3: 4527 }],
  ])("with comp=%s splits the products of two bytes into %o", async (comp, expected) => {
    const report = await latency(design(`fpmul/mpm:comp=${comp}`), { distribution: { "*": numbers(range(256)) } });
    expect(report).toMatchObject(SOUND);
    expect(counts(report)).toEqual(expected);
    // The model cannot tell the two long paths apart: they differ by less than the order of the gates moves a delay.
    const [first, second, third] = report.paths.map(({ delay }) => delay);
    expect(Math.abs(first / second - 1)).toBeLessThan(0.03);
    expect(third).toBeLessThan(0.75 * second);
  });

  test("takes the six rows only for the centre of a Laplacian kernel", async () => {
    const kernel = [-1, -2, -1, -2, 12, -2, -1, -2, -1];
    const circuit = design("fpmul/mpm");
    const inputs = kernel.flatMap((tap) =>
      range(256).map((pixel) => [tap, pixel].map((x) => encodeFloat(circuit.float, x))),
    );
    const report = await latency(circuit, { inputs, delays, baseline: 4.2 });
    expect(counts(report)).toEqual({ 1: 0, 2: 247, 3: 2057 });
    expect(report.delay.mean).toBeCloseTo(2.912, 3);
  });

  test("is short for 90 of the integers below 100, and has no rows for 8", async () => {
    const report = await latency(design("fpmul/mpm"), {
      distribution: [numbers(range(100)), numbers([Math.PI])],
      delays,
    });
    expect(counts(report)).toEqual({ 1: 2, 2: 90, 3: 8 });
  });
});

describe("the speculating Booth multiplier", () => {
  const wrongEstimates = async (circuit) => {
    const [estimate, carry] = ["estimate", "carry"].map((name) => ({
      ...circuit,
      outputs: circuit.outputs.filter((port) => port.name === name),
    }));
    return (await analyze(estimate, { against: carry })).sums.wrong;
  };

  test.each([
    [8, 16896n, 4224n],
    [4, 15232n, 3808n],
  ])("in radix %i guesses wrong on %i inputs of 8 bits, and is slow on %i", async (radix, wrong, slow) => {
    const circuit = design(`mul/vlsbm:width=8,z=2,radix=${radix}`);
    expect(await latency(circuit)).toMatchObject({ ...SOUND, slow: { count: slow }, falseAlarm: { count: 0n } });
    expect(await wrongEstimates(circuit)).toBe(wrong);
  });

  test.each(["width=7,z=1,radix=4", "width=5,z=4,pipeline=1", "width=9,z=2,estimator=table"])(
    "is sound at %s",
    async (values) => {
      expect(await latency(design(`mul/vlsbm:${values}`))).toMatchObject(SOUND);
    },
  );

  test("guesses better from the table", async () => {
    const [mean, table] = ["mean", "table"].map((name) => design(`mul/vlsbm:width=10,z=2,radix=4,estimator=${name}`));
    expect(await wrongEstimates(table)).toBeLessThan(await wrongEstimates(mean));
  });

  test("is caught when its flag is broken for one operand", async () => {
    const sound = design("mul/vlsbm:width=8,z=2");
    const broken = buildCircuit({ inputs: operandShapes(sound), operation: sound.operation }, (net, a, b) => {
      const [result, speculated, slow] = instantiate(net, sound, [a, b]);
      return [result, speculated, { ...slow, wires: [net.and(slow.wires[0], net.nand(...a))] }];
    });
    const { silentMiss, finalError } = await latency(broken);
    const missed = range(-128, 128).filter((b) => evaluateOutputs(sound, [-1, b])[1] !== BigInt(-b));
    expect(missed).not.toEqual([]);
    expect([finalError.count, silentMiss.count]).toEqual([0n, BigInt(missed.length)]);
    expect(silentMiss.example[0]).toBe(-1n);
    expect(missed).toContain(Number(silentMiss.example[1]));
  });
});

describe("an adder of 4 bits that guesses no carry out of its low half", () => {
  const adder = (sumBits, guessBits) => {
    const inputs = ["a", "b"].map((name) => ({ name, width: 4 }));
    return buildCircuit({ inputs, operation: { kind: "add" } }, (net, a, b) => {
      const [low, high] = [0, 2].map((at) => rippleAdder(net, a.slice(at, at + 2), b.slice(at, at + 2)));
      const guess = [...low.slice(0, 2), ...high];
      const ports = {
        sum: rippleAdder(net, a, b).slice(0, sumBits),
        spec: guess.slice(0, guessBits),
        top: guess.slice(4),
        slow: low.slice(2),
      };
      return Object.entries(ports).map(([name, wires]) => ({ name, signed: false, wires }));
    });
  };

  test.each([
    [5, 5, "spec"],
    [4, 5, "spec"],
    [5, 4, "spec"],
    [5, 4, "top,spec"],
  ])("with a sum of %i bits and %i in %s has every share over the same inputs", async (bits, guessBits, speculated) => {
    const cases = range(256)
      .map((input) => [input & 15, input >> 4])
      .filter(([a, b]) => a + b < 2 ** bits)
      .map(([a, b]) => {
        const slow = (a & 3) + (b & 3) > 3;
        return { slow, wrong: (a + b - 4 * slow) % 2 ** (speculated === "spec" ? guessBits : 5) !== a + b };
      });
    const share = (holds) => ({ count: BigInt(cases.filter(holds).length), inputs: BigInt(cases.length) });
    const report = await latency(adder(bits, guessBits), { speculated });
    expect(report).toMatchObject({
      speculatedWrong: share(({ wrong }) => wrong),
      silentMiss: share(({ slow, wrong }) => wrong && !slow),
      falseAlarm: share(({ slow, wrong }) => slow && !wrong),
    });
    expect(report.notes).toHaveLength(Number(bits !== guessBits && speculated === "spec"));
  });
});

describe("a clocked adder whose flag lasts one cycle", () => {
  const shape = { inputs: ["a", "b"].map((name) => ({ name, width: 4 })), operation: { kind: "add" } };
  const portsOf = (words) => Object.entries(words).map(([name, wires]) => ({ name, signed: false, wires }));
  const parts = (net, a, b) => {
    const [low, high] = [0, 2].map((at) => rippleAdder(net, a.slice(at, at + 2), b.slice(at, at + 2)));
    const second = net.register(1);
    const stall = [net.and(low[2], net.not(second.value[0]))];
    second.load(stall);
    return { exact: rippleAdder(net, a, b), guess: [...low.slice(0, 2), ...high], stall, second: second.value };
  };
  // Of the 16 pairs of low halves, 6 carry.
  const expected = { ...SOUND, slow: { count: 96n }, speculatedWrong: { count: 96n } };

  test("is read before the result", async () => {
    const circuit = buildCircuit(shape, (net, a, b) => {
      const { exact, guess, stall } = parts(net, a, b);
      return portsOf({ sum: net.delay(exact), spec: guess, stall });
    });
    expect(await latency(circuit)).toMatchObject(expected);
  });

  test("may give both results on one port", async () => {
    const circuit = buildCircuit({ ...shape, latency: 2 }, (net, a, b) => {
      const { exact, guess, second } = parts(net, a, b);
      const sum = net.delay(exact.map((wire, bit) => net.mux(second[0], wire, guess[bit])));
      return portsOf({ sum, stall: second });
    });
    expect(await latency(circuit, { speculated: "sum" })).toMatchObject(expected);
  });
});

test.each([
  ["mul/dadda:width=4", {}, "shows no slow flag"],
  ["mac/vls", { slow: "slwo" }, 'Did you mean "slow"'],
  ["mac/vls", { delays: { fast: 1 } }, "the path slow has no delay"],
  ["mac/vls", { delays: { short: 1 } }, 'there is no path "short"'],
  ["mac/vls", { dependent: 2 }, "from 0 to 1"],
])("latency of %s with %o is refused", async (spec, options, message) => {
  await expect(latency(design(spec), options)).rejects.toThrow(message);
});
