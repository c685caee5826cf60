// Every option of an analysis, on tiles of each kind, against the sweeps that run all gates on each input.
import { expect, test } from "vitest";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { portWord, productTerms, sumTerms, termsOf } from "../../src/engine/comparison/words.ts";
import { design } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { mutated } from "../support/random-circuits.js";
import { expectSameAsPlain, perturbedProduct, wayOf } from "../support/tiles.js";

/** A multiple of the usual number of cases, for a longer hunt. */
const ROUNDS = Number(process.env.ROUNDS ?? 1);
const oneOf = (random, choices) => choices[random.below(choices.length)];

function questionOf(random) {
  const sometimes = (option) => (random.below(3) === 0 ? option : {});
  return {
    ...sometimes({ histogram: oneOf(random, [4, 64, 64, 1000]) }),
    ...sometimes({ within: oneOf(random, [[0.01], [0.5, 0, 0.001, 0.5], [1], range(30).map((k) => 2 ** -k)]) }),
    ...sometimes({ byMagnitude: true }),
    ...sometimes({ bitErrors: true }),
    ...sometimes({ zero: oneOf(random, ["zero", "one", "plus-one"]) }),
    ...sometimes({ metrics: oneOf(random, [["er", "med", "wce"], ["mse", "nmed"], ["mred"]]) }),
  };
}

function lawOf(random, { wires: { length: width }, signed }) {
  const [least, size] = [signed ? -(2 ** (width - 1)) : 0, 2 ** width];
  const value = () => least + random.below(size);
  const [min, max] = [value(), value()].sort((x, y) => x - y);
  return oneOf(random, [
    () => undefined,
    () => ({ min, max }),
    () => ({ min: least + 1 }),
    () => ({ mean: value(), sd: size / oneOf(random, [1, 8, 40]) + 1 }),
    () => ({ mean: value(), sd: size / 4 }),
    () => ({ bits: range(width).map(() => oneOf(random, [0.5, 0.3, 0.9, 0.1, 0.6, 0.5, 0.4, 0.7, 0.2, 0.8, 0, 1])) }),
    () => ({ histogram: range(size).map((index) => [least + index, random.below(5) + Number(index === 0)]) }),
  ])();
}

function inputsOf(random, { inputs }) {
  const laws = () => inputs.map((port) => lawOf(random, port));
  const withoutBits = () => laws().map((law) => (law?.bits ? undefined : law));
  const mixture = () => [1, 3].map((weight) => ({ weight, distribution: withoutBits() }));
  return oneOf(random, [
    () => ({}),
    () => ({ distribution: laws() }),
    () => ({ distribution: laws() }),
    () => ({ mixture: mixture() }),
  ])();
}

function productOf(random, widths, isSplit, usedBits) {
  const spareBits = oneOf(random, [0, 0, 1, 5, 28]);
  const weightBits = 1 + random.below(oneOf(random, [6, widths[0] + widths[1], widths[0] + widths[1] + spareBits]));
  const signs = [random.below(2) === 0, random.below(2) === 0];
  const terms = (isSplit ? 0 : 10) + random.below(12);
  return perturbedProduct({ seed: random.below(1e9), widths, signs, spareBits, weightBits, terms, isSplit, usedBits });
}

/** A weighted sum plus random terms on neighbouring places of its operands, in a result that may be too narrow. */
function sumOf(random, widths) {
  const signed = random.below(2) === 0;
  const kind = oneOf(random, ["add", "add", "sub"]);
  const inputs = widths.map((width, index) => ({ name: "abc"[index], width, signed: signed && width > 1 }));
  const bits = Math.max(...widths) + oneOf(random, [0, 1, 2]);
  return buildCircuit({ inputs, operation: { kind } }, (net, ...operands) => {
    const exact = operands.flatMap((wires, index) =>
      termsOf(portWord({ wires, signed: inputs[index].signed }), kind === "sub" && index > 0 ? -1n : 1n),
    );
    const extra = range(random.below(10)).map(() => {
      const place = random.below(bits);
      const pick = () => oneOf(random, operands)[place - random.below(3)] ?? net.one;
      return { wire: net.xor(pick(), net.and(pick(), pick())), weight: oneOf(random, [-1n, 1n]) << BigInt(place) };
    });
    return [{ name: "sum", signed: signed || kind === "sub", wires: sumTerms(net, [...exact, ...extra], 0n, bits) }];
  });
}

/** Runs `count` seeded cases, of which most must have gone the forced way. */
async function expectCases(count, forced, caseOf) {
  let suited = 0;
  for (const seed of range(ROUNDS * count)) {
    const random = new Random(seed + 1);
    const [circuit, options] = caseOf(random);
    const asked = { ...questionOf(random), ...inputsOf(random, circuit), ...options };
    const bits = (asked.distribution ?? asked.mixture) ? 0 : random.below(3);
    const part = { bits, index: random.below(2 ** bits) };
    const tiles = await expectSameAsPlain(circuit, asked, { forced, part }).catch((error) => {
      throw new Error(`seed ${seed}, ${JSON.stringify(asked).slice(0, 300)}: ${error.message}`, { cause: error });
    });
    if (tiles.some((tile) => wayOf(tile) === forced)) suited++;
  }
  expect(suited).toBeGreaterThan(0.5 * ROUNDS * count);
}

const overflowOf = (random) => ({ overflow: oneOf(random, ["skip", "wrap", "count"]) });

test("split products", () =>
  expectCases(70, "split", (random) => [productOf(random, [2 + random.below(3), 7 + random.below(7)], true)]));

test("products that split once a window of the column is taken out", () =>
  expectCases(30, "split", (random) => {
    const spec = oneOf(random, ["r4abm:width=8", "bbm:width=8", "esposito:width=9,steps=1", "compressor:width=9"]);
    return [mutated(design(`mul/${spec}`), random.below(2), random.below(1e6))];
  }));

test("dense products", () =>
  expectCases(30, "dense", (random) => [productOf(random, [1 + random.below(2), 13 + random.below(3)], false)]));

test.each(["split", "dense"])("products whose error ignores their top bits, %s", (forced) =>
  expectCases(12, forced, (random) => {
    const circuit = productOf(random, [5, 14], forced === "split", oneOf(random, [3, 4]));
    return [circuit, { distribution: undefined, mixture: undefined, within: [], byMagnitude: false, bitErrors: false }];
  }),
);

test("split sums, with a carry in and with overflow", () =>
  expectCases(120, "split", (random) => {
    const widths = [4 + random.below(6), 4 + random.below(6), ...(random.below(4) === 0 ? [1] : [])];
    return [sumOf(random, widths), overflowOf(random)];
  }));

test("dense sums", () => expectCases(30, "dense", (random) => [sumOf(random, [13, 3]), overflowOf(random)]));

test.each([
  ["split", 40, [3, 10]],
  ["dense", 20, [2, 13]],
])("one design against another, %s", (forced, count, widths) =>
  expectCases(count, forced, (random) => {
    const shape = {
      widths,
      signs: [false, random.below(2) === 0],
      spareBits: oneOf(random, [0, 2, 24]),
      isSplit: forced === "split",
    };
    const [circuit, against] = range(2).map(() =>
      perturbedProduct({
        ...shape,
        seed: 2 * random.below(1e6),
        weightBits: 1 + random.below(13),
        terms: random.below(12),
      }),
    );
    return [circuit, { against }];
  }),
);

test.each([
  ["mul/truncated:width=9", "split"],
  ["mul/bm11:width=8", "split"],
  ["sqrt/axsr:width=16", "dense"],
])("%s, whose result is scaled or whose reference is made of gates", (spec, forced) =>
  expectCases(6, forced, () => [design(spec)]),
);

test("the 16-bit kernel, on errors of either sign and both, of all sizes", async () => {
  for (const seed of range(ROUNDS * 16)) {
    const random = new Random(seed + 1);
    const inputs = [
      { name: "a", width: 16, signed: seed % 4 === 3 },
      { name: "b", width: 16, signed: seed % 8 === 7 },
    ];
    const [top, sign] = [10 + random.below(16), oneOf(random, [[1n], [-1n], [1n, -1n]])];
    const circuit = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
      const [x, y] = [a, b].map((wires, index) => termsOf(portWord({ wires, signed: inputs[index].signed })));
      const exact = x.flatMap((one) =>
        y.map((other) => ({ wire: net.and(one.wire, other.wire), weight: one.weight * other.weight })),
      );
      const extra = range(24).map((index) => {
        const wire = net.and(
          oneOf(random, b),
          oneOf(random, b),
          oneOf(random, index < 12 ? a.slice(0, 11) : a),
          a[index % 8],
        );
        const place = index < 12 ? random.below(top) : top - random.below(10);
        return {
          wire: index === 23 ? net.and(wire, a[15], b[15]) : wire,
          weight: oneOf(random, sign) << BigInt(place),
        };
      });
      return sumTerms(net, [...exact, ...extra], 0n, 32);
    });
    const part = { bits: 12, index: 64 + random.below(4032) };
    expect(await expectSameAsPlain(circuit, {}, { part, forced: "dense" })).not.toEqual([]);
  }
});

test("rows that share their sorted highs", async () => {
  let shared = 0;
  for (const seed of range(ROUNDS * 12)) {
    const random = new Random(seed + 1);
    const inputs = [
      { name: "a", width: 8, signed: seed % 2 === 1 },
      { name: "b", width: 11 + random.below(3), signed: seed % 4 > 1 },
    ];
    const circuit = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
      const [x, y] = [a, b].map((wires, index) => portWord({ wires, signed: inputs[index].signed }));
      const term = (wire) => ({ wire, weight: BigInt.asIntN(10, random.bits(10)) });
      const extra = range(8).flatMap((bit) => [
        term(net.and(a[bit], b[bit % 3])),
        term(net.and(a[bit % 2], b[3 + bit])),
      ]);
      return [{ name: "p", signed: true, wires: sumTerms(net, [...productTerms(net, x, y), ...extra], 0n, 23) }];
    });
    const options = oneOf(random, [{}, { zero: "one" }, { histogram: true }, { metrics: ["med", "er"] }]);
    const tiles = await expectSameAsPlain(circuit, options, { forced: "split" });
    if (tiles.some(({ cuts }) => cuts.sortsHighs)) shared++;
  }
  expect(shared).toBeGreaterThan(ROUNDS * 6);
});

test("the small columns of a question that goes in runs are cut off and turned", async () => {
  const distribution = [{ min: 1 }, { mean: 900, sd: 700 }];
  for (const options of [{ byMagnitude: true }, { distribution }]) {
    const tiles = await expectSameAsPlain(design("mul/sdlc:width=11"), options, { forced: "split" });
    expect(tiles.some(({ skipped }) => skipped > 0)).toBe(true);
  }
});

test("a logarithmic multiplier is swept in straight pieces", async () => {
  const tiles = await expectSameAsPlain(design("mul/mitchell:width=14"), {}, { forced: "any" });
  expect(tiles.some(({ form, cuts }) => form && cuts)).toBe(true);
});
