import { describe, expect, test } from "vitest";
import { MeasureBook } from "../../src/analysis/explore/derived.js";
import { allMeasures } from "../../src/analysis/explore/measures.js";
import { compare, explore } from "../../src/index.js";

const book = () =>
  new MeasureBook(allMeasures({ psnr: { measure: () => 0, unit: "dB", prefer: "high", infinity: 200 } }));
const values = { nmed: 0.02, mred: 0.5, bias: -3, area: 100, delay: 2, powerDelay: 8, areaDelay: 200, psnr: 40 };

function figures(text, known = {}) {
  const measures = book();
  const { name } = measures.find(text);
  const all = measures.complete({ values, savings: { area: 0.25 }, ...known });
  const measure = measures
    .withUnits({ area: "µm²", delay: "ns", powerDelay: "fJ" })
    .find((other) => other.name === name);
  return {
    ...measure,
    value: all.values[name],
    interval: all.intervals?.[name],
    isLowerBound: all.lowerBounds?.includes(name),
  };
}

test.each([
  ["nmed*powerDelay", 0.16, "low", "fJ"],
  ["NMED × power-delay", 0.16, "low", "fJ"],
  ["pdp/(1-nmed)", 8 / 0.98, "low", "fJ"],
  ["area-delay", 200, "low", undefined],
  ["area - delay - 1", 97, "none", ""],
  ["area/delay/2", 25, "none", ""],
  ["area*delay**2", 400, "low", ""],
  ["-nmed", -0.02, "high", ""],
  ["-delay^2", -4, "high", ""],
  ["psnr^2/pdp*delay^-1", 100, "high", ""],
  ["psnr/pdp", 5, "high", "dB/fJ"],
  ["1e3*mred + 50%", 500.5, "low", ""],
  ["|bias|*sqrt(area)", 30, "low", ""],
  ["bias*area", -300, "zero", "µm²"],
  ["log10(area) + log2(mred)", 1, "low", ""],
  ["saved(area)", 0.25, "high", "%"],
  ["Mine=max:area/delay", 50, "high", "µm²/ns"],
])("%s", (text, value, prefer, unit) => {
  const found = figures(text);
  expect(found).toMatchObject({ value: expect.closeTo(value, 12), prefer, unit });
  expect(figures(found.name === "Mine" ? found.formula : found.name).value).toBeCloseTo(value, 12);
});

test.each([
  ["nmed*", 'in "nmed*", expected a measure or a number at the end'],
  ["(nmed", 'expected ")"'],
  ["nmed area", 'expected one of + - * / ^ at "area"'],
  ["nmed*aera", /a measure in "nmed\*aera" must be .* got "aera". Did you mean "area"/],
  ["process.exit(1)", 'a function in "process.exit(1)" must be one of'],
  ["constructor(area)", "must be one of"],
  ["area^delay", "a number as the exponent"],
  ["saved(nmed)", "a saving"],
  ["2*3", "holds no measure"],
  ["area=nmed*2", 'the name "area" for "nmed*2" is taken'],
  ["=nmed", "must not be empty"],
  ["(".repeat(5000), "is over 500 characters"],
])("%.30s is refused", (text, message) => expect(() => book().find(text)).toThrow(message));

test("an exact image is infinite in a formula, and 0/0 has no value", () => {
  expect(figures("psnr/area", { values: { ...values, psnr: 200 } }).value).toBe(Infinity);
  expect(figures("nmed/mred", { values: { nmed: 0, mred: 0 } }).value).toBeUndefined();
});

test("a formula of estimates is an estimate", () => {
  const sampled = {
    values: { ...values, wce: 7 },
    intervals: { nmed: [0.01, 0.04], bias: [-4, 1] },
    lowerBounds: ["wce"],
  };
  expect(figures("area/nmed", sampled).interval).toEqual([2500, 10000]);
  expect(figures("bias^2", sampled).interval).toEqual([0, 16]);
  expect(figures("area/bias", sampled).interval).toEqual([-Infinity, Infinity]);
  expect(figures("wce*area", sampled)).toMatchObject({ value: 700, isLowerBound: true });
  expect(figures("area/wce", sampled).interval).toEqual([0, 100 / 7]);
  expect(figures("area*delay", sampled)).toMatchObject({ interval: undefined, isLowerBound: false });
});

describe("in a search", () => {
  const family = "add/trua:width=6,k=1..4";

  test("formulas are columns, constraints and objectives", async () => {
    const plain = await compare(family, { metrics: ["med"], costs: ["area"], threads: 1 });
    const products = plain.circuits.map(({ values }) => values.med * values.area);
    const where = `FoM<${(products[1] + products[2]) / 2}`;
    const found = await explore(family, { show: "FoM=med*area", where, pareto: ["FoM", "saved(area)"], threads: 1 });
    expect(found.circuits.map(({ values }) => values.FoM)).toEqual(products);
    expect(found.circuits.map(({ verdict }) => verdict)).toEqual(["met", "met", "missed", "missed"]);
    expect(found.columns).toEqual(["FoM", "saved(area)"]);
    expect(found.best).toEqual({ circuit: plain.circuits[1].circuit, by: "saved(area)" });
  });

  test("a list of metrics may hold one", async () => {
    const { measures } = await compare("add/trua:width=4", { metrics: "er,med*delay", costs: [], threads: 1 });
    expect(measures.map(({ name }) => name)).toEqual(["er", "med", "delay", "med*delay"]);
  });

  test("one of no clear direction is not ranked", () =>
    expect(explore(family, { best: "area/delay" })).rejects.toThrow("put min: or max: before area/delay"));
});
