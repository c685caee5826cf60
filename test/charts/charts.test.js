import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import * as charts from "../../src/report/charts/index.js";
import { analyze, design, errorMap, errorProfile } from "../../src/index.js";
import { elementsOf, textsOf } from "../support/svg.js";

const AWKWARD = `</text><script>alert("x")</script>&amp;\u0001`;

const drawAll = async (circuit, options) => {
  const [profile, map] = [await errorProfile(circuit), await errorMap(circuit, { bins: 4 })];
  return [
    charts.histogramChart(profile, options),
    charts.histogramChart(profile, { ...options, log: true }),
    charts.bitErrorChart(profile, options),
    charts.magnitudeChart(profile, options),
    charts.cumulativeChart([profile], options),
    ...Object.keys(map.cells).map((metric) => charts.errorMapChart(map, { ...options, metric })),
    ...(circuit.structure?.trees.length ? [charts.dotDiagramChart(circuit, options)] : []),
  ];
};

const bars = (svg) => elementsOf(svg).filter(({ name, parent }) => name === "title" && parent.name === "rect");

describe("every chart", () => {
  test("keeps a user's name as text", async () => {
    for (const svg of await drawAll({ ...design("mul/sdlc:width=4"), name: AWKWARD })) {
      expect(elementsOf(svg).map(({ name }) => name)).not.toContain("script");
      expect(textsOf(svg)).toContain(AWKWARD.replace("\u0001", "\uFFFD"));
    }
  });

  test.each(["mul/dadda:width=4", "div/seerad:width=8,out=fixed", "sqrt/aasr:width=10,keep=4", "cell/momeni2"])(
    "of %s stays on its page",
    async (spec) => {
      for (const svg of await drawAll(design(spec), { width: 320, theme: "dark" })) {
        expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
        const [page, ...elements] = elementsOf(svg);
        for (const { x, y, cx = x ?? 0, cy = y ?? 0 } of elements)
          expect(cx >= 0 && +cx <= +page.width && cy >= 0 && +cy <= +page.height, `${cx}, ${cy}`).toBe(true);
      }
    },
  );
});

test("the bars of a histogram are as high as the shares of a truncated adder's errors", async () => {
  // Two dropped bits of each operand add up to 6, 5, … 0 in 1, 2, 3, 4, 3, 2 and 1 of 16 cases.
  const svg = charts.histogramChart(await errorProfile(design("add/trua:width=4,k=2")));
  const heights = bars(svg).map(({ parent }) => Number(parent.height));
  expect(heights.map((height) => Number((height / heights[0]).toFixed(2)))).toEqual([1, 2, 3, 4, 3, 2]);
  expect(textsOf(svg)).toContain("No error: 6.25%");
});

test("a heat map has the first operand across and the second up", async () => {
  const wrongAtTopLeft = (a, b) => a + b + Number(a < 2 && b >= 2);
  const map = await errorMap(wrongAtTopLeft, { op: "add", width: 2 });
  const { href } = elementsOf(charts.errorMapChart(map, { metric: "er" })).find(({ name }) => name === "image");
  const { data, width, height, palette } = decode(Buffer.from(href.split(",")[1], "base64"));
  const corners = [0, width - 1, width * (height - 1), width * height - 1].map((pixel) => palette[data[pixel]]);
  const [yellow, purple] = [
    [0xfd, 0xe7, 0x25],
    [0x44, 0x01, 0x54],
  ];
  expect(corners).toEqual([yellow, purple, purple, purple]);
});

test("the dot diagram of an 8-bit Dadda multiplier has its 35 full and 7 half adders", () => {
  const cells = bars(charts.dotDiagramChart(design("mul/dadda:width=8"))).filter(({ parent }) => parent.height > 12);
  expect(["full-adder", "half-adder"].map((name) => cells.filter(({ text }) => text === name).length)).toEqual([35, 7]);
});

test("a chart of samples says so", async () => {
  const [circuit, options] = [design("mul/mitchell:width=16"), { samples: 5000 }];
  const [profile, map] = [await errorProfile(circuit, options), await errorMap(circuit, { ...options, bins: 4 })];
  for (const svg of [charts.histogramChart(profile), charts.cumulativeChart([profile]), charts.errorMapChart(map)])
    expect(textsOf(svg).join()).toContain("Estimated from 5,000 samples");
});

test("the cumulative curve starts where a wide circuit's errors lie", async () => {
  const ticksOf = async (spec) =>
    textsOf(charts.cumulativeChart([await errorProfile(design(spec), { samples: 2000 })]));
  // Errors of up to 2^7 in sums of about 2^32 are a few millionths of a percent.
  expect(await ticksOf("add/loa:width=32,k=8")).toContain("10⁻⁶");
  expect(await ticksOf("mul/trum:width=16,k=13")).not.toContain("10⁻⁶");
});

test("a chart names what it lacks", async () => {
  const adder = design("add/loa:width=4,k=2");
  const report = await analyze(adder);
  expect(() => charts.bitErrorChart(report)).toThrow("this chart needs a report with bitErrors");
  expect(() => charts.dotDiagramChart(adder)).toThrow("has no reduction tree");
});
