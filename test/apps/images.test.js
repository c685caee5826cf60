import { describe, expect, test } from "vitest";
import { sideBySide } from "../../src/apps/image/side-by-side.ts";
import { apply, sampleImage } from "../../src/apps/index.ts";
import { analyze, design } from "../../src/index.ts";
import * as plain from "./plain.js";

const { asFunction, testImage, upTo } = plain;
const image = testImage(19, 13);
const second = testImage(19, 13, 1, 2);
const run = (name, options) => apply(name, { image, savings: false, ...options });
const pixelsOf = async (...args) => [...(await run(...args)).images.approximate.data];

test("a single operation has a result, though no saving", async () => {
  const { report } = await apply("sobel", { sqrt: "sqrt/esrr:width=8", image: testImage(1, 1) });
  expect([report.psnr, report.savings]).toEqual([Infinity, undefined]);
});

const KERNEL = [
  [3, -7, 0, 2],
  [-1, 11, 5, -6],
];
const convolved = (_, { mul = plain.times, add = plain.plus }) =>
  plain.eachPixel(image, "edge", (pixel) => {
    const product = (level, weight) => (weight < 0 ? -1 : 1) * mul(level, Math.abs(weight));
    return ((plain.underKernel(KERNEL, pixel, product, (a, b) => add(a & 0xffff, b & 0xffff)) << 16) >> 16) / 7;
  });

describe.each([
  [
    "sharpen",
    plain.sharpen,
    { mul: "mul/dadda:width=16", add: "add/rca:width=32" },
    { mul: "mul/drum:width=16,k=4", add: "add/cspa:width=32,k=8" },
  ],
  [
    "sharpen",
    (...args) => plain.sharpen(...args, { gain: 1, shrink: 16 }),
    { mul: "mul/dadda:width=8" },
    { mul: "mul/cam2" },
  ],
  ["blur", plain.blurToPeak, { mul: "mul/dadda:width=8" }, { mul: "mul/sdlc:width=8,depth=3" }],
  ["blur", plain.blurToSum, { mul: "mul/dadda:width=8" }, { mul: "mul/cam2" }, { settings: { weights: "sum" } }],
  ["laplacian", plain.laplacian, { mul: "mul/booth8:width=8" }, { mul: "mul/krishna" }],
  [
    "sobel",
    plain.sobel,
    { sqrt: "sqrt/esrr:width=16", mul: "mul/dadda:width=8" },
    { sqrt: "sqrt/aasr:width=16,keep=6" },
  ],
  ["geomean", plain.geomean, { mul: "mul/dadda:width=16" }, { mul: "mul/ppam:width=16" }],
  ["dct", plain.dct, { mul: "mul/dadda:width=8" }, { mul: "mul/cam2" }],
  [
    "change",
    (...args) => plain.change(...args, second),
    { div: "div/exdr:width=16" },
    { div: "div/aaxd:width=16,keep=6" },
    { second },
  ],
  [
    "convolve",
    convolved,
    { mul: "mul/dadda:width=8", add: "add/rca:width=16" },
    { mul: "mul/cam2", add: "add/loa:width=16,k=5" },
    { kernel: KERNEL },
  ],
])("%s, case %#", (name, model, exact, approximate, extra) => {
  test("with exact circuits it equals the plain implementation", async () => {
    const { images } = await run(name, { ...exact, ...extra });
    expect([...images.approximate.data]).toEqual(model(image, {}));
    expect(images.exact).toEqual(images.approximate);
  });

  test("with approximate ones it equals that on their functions, on both back ends", async () => {
    const wanted = model(
      image,
      Object.fromEntries(Object.entries(approximate).map(([role, spec]) => [role, asFunction(spec)])),
    );
    expect(wanted).not.toEqual(model(image, {}));
    for (const backend of ["simd", "js"])
      expect(await pixelsOf(name, { ...approximate, ...extra, backend })).toEqual(wanted);
  });
});

test("omp with exact circuits is matching pursuit, to the rounding of its 16-bit words", async () => {
  const tall = testImage(6, 32);
  const found = await pixelsOf("omp", { image: tall, div: "div/exdr:width=32", sqrt: "sqrt/esrr:width=32" });
  const gaps = plain.pursuit(tall, 4).map((level, at) => Math.abs(level - found[at]));
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1);
});

test("on a photograph, sharpen ranks Jiang's multipliers as the thesis does, within 1 dB", async () => {
  const published = { "trum:k=4": 78.8, "bam:vbl=17,hbl=0": 40.1, "bam:vbl=18,hbl=0": 34.0, "trum:k=6": 26.5 };
  const photograph = await sampleImage();
  for (const [spec, psnr] of Object.entries(published)) {
    const { report } = await run("sharpen", { image: photograph, mul: `mul/${spec},width=16` });
    expect(Math.abs(report.psnr - psnr), spec).toBeLessThan(1);
  }
});

test.each([17, 18])(
  "products with 16 low zeros give one image under four adders, and another under CSPA: vbl=%i",
  async (vbl) => {
    const under = (add) =>
      pixelsOf("sharpen", { mul: `mul/bam:width=16,vbl=${vbl},hbl=0`, add: add && `add/${add},width=32` });
    const wanted = await under(undefined);
    for (const add of ["loa:k=16", "csa:k=8", "etaii:k=8", "trua:k=16"]) expect(await under(add), add).toEqual(wanted);
    expect(await under("cspa:k=8")).not.toEqual(wanted);
  },
);

test("swap exchanges the operands", async () => {
  const mul = asFunction("mul/cam2");
  expect(await pixelsOf("blur", { mul: "mul/cam2", settings: { swap: true } })).toEqual(
    plain.blurToPeak(image, { mul: (a, b) => mul(b, a) }),
  );
});

test("each colour is filtered apart, alpha is kept, and PSNR covers them all", async () => {
  const rgba = testImage(14, 12, 4);
  const channel = ({ data }, index) => data.filter((_, at) => at % 4 === index);
  const { images, report } = await run("blur", { image: rgba, mul: "mul/cam2" });
  const errors = upTo(3).flatMap((index) => {
    const grey = { ...rgba, data: channel(rgba, index) };
    const [wanted, exact] = [{ mul: asFunction("mul/cam2") }, {}].map((units) => plain.blurToPeak(grey, units));
    expect([...channel(images.approximate, index)]).toEqual(wanted);
    return wanted.map((level, at) => (level - exact[at]) ** 2);
  });
  expect(channel(images.approximate, 3)).toEqual(channel(rgba, 3));
  expect(report.psnr).toBeCloseTo(10 * Math.log10((255 ** 2 * errors.length) / plain.total(errors)), 9);
});

test("a 16-bit image keeps its depth, and scores as the 8-bit one that it was widened from", async () => {
  const deep = { ...image, data: Uint16Array.from(image.data, (level) => 257 * level) };
  const [narrow, wide] = await Promise.all(
    [image, deep].map((image) => run("sharpen", { image, mul: "mul/trum:width=16,k=6" })),
  );
  expect(wide.images.approximate.data).toBeInstanceOf(Uint16Array);
  expect(wide.report.psnr).toBeCloseTo(narrow.report.psnr, 9);
  expect(wide.report.ssim).toBeCloseTo(narrow.report.ssim, 9);
});

test.each(["sharpen", "blur", "laplacian", "sobel", "geomean", "dct", "change", "omp", "convolve"])(
  "%s takes a single pixel, and has no SSIM for it",
  async (name) => {
    const { report } = await run(name, { image: { width: 1, height: 1, data: Uint8Array.of(90) } });
    expect(report.psnr).toBe(Infinity);
    expect(report.ssim).toBeUndefined();
  },
);

test("an adder that holds a product but not the sum gets shifted products, and says so", async () => {
  const { report, images } = await run("sharpen", { mul: "mul/dadda:width=8", add: "add/rca:width=16" });
  expect(report.notes).toEqual([
    "the sums need 17 bits and the adder has 16, so both runs shift each product right by 1",
  ]);
  expect([...images.approximate.data]).toEqual(
    plain.sharpen(image, { mul: (a, b) => (a * b) & ~1 }, { gain: 1, shrink: 16 }),
  );
});

describe("recording", () => {
  const options = { mul: "mul/cam2", add: "add/loa:width=20,k=6" };

  test("it holds every operand that the plain implementation uses", async () => {
    const used = { mul: [], add: [] };
    const watch = (role, compute) => (a, b) => (used[role].push([a, b].join()), compute(a, b));
    plain.sharpen(
      image,
      { mul: watch("mul", asFunction(options.mul)), add: watch("add", asFunction(options.add)) },
      { gain: 1, shrink: 16 },
    );
    const { recordings, report } = await run("sharpen", { ...options, record: 1e6 });
    for (const role of ["mul", "add"])
      expect([...recordings[role].rows()].map(String).sort()).toEqual(used[role].sort());
    expect(report.operations).toEqual({ mul: 15 * 9 * 25, add: 15 * 9 * 24 });
  });

  test("past its size it is a uniform sample", async () => {
    const { recordings } = await run("sharpen", { image: testImage(100, 100), record: 5000 });
    const rows = [...recordings.mul.rows()];
    const shareOf = (holds) => rows.filter(holds).length / 5000;
    const { recordings: all } = await run("sharpen", { image: testImage(100, 100), record: 1e6 });
    const isDark = ([pixel]) => pixel < 50_000;
    expect(Math.abs(shareOf(([, weight]) => weight === 64) - 8 / 25)).toBeLessThan(0.02);
    expect(Math.abs(shareOf(isDark) - [...all.mul.rows()].filter(isDark).length / all.mul.seen)).toBeLessThan(0.02);
  });

  test("negative sums reach an unsigned adder as words that analyze takes", async () => {
    const { recordings } = await run("convolve", { ...options, kernel: KERNEL, record: 1e6 });
    const { inputs } = await analyze(design(options.add), { inputs: recordings.add.rows() });
    expect(inputs).toBe(19n * 13n * 7n);
  });
});

test("the exact design saves nothing, a truncated one saves, and the energy follows the image", async () => {
  const saving = async (mul, image) => (await apply("blur", { mul, image })).report.savings.mul;
  expect(await saving("mul/dadda:width=8", image)).toMatchObject({ energy: 0, area: 0, delay: 0 });
  const truncated = await saving("mul/trum:width=8,k=3", image);
  expect(Math.min(truncated.energy, truncated.area, truncated.delay)).toBeGreaterThan(0.2);
  const dark = await saving("mul/trum:width=8,k=3", { ...image, data: image.data.map((level) => level >> 4) });
  expect(dark.cost.energy).toBeLessThan(truncated.cost.energy / 2);
});

test("side by side are the exact image, the approximate one and their stretched difference", () => {
  const row = (...levels) => ({ width: 2, height: 1, data: Uint8Array.from(levels) });
  const { data, largest } = sideBySide({ exact: row(10, 20), approximate: row(15, 19) });
  const gap = Array(8).fill(255);
  expect([largest, ...data]).toEqual([5, 10, 20, ...gap, 15, 19, ...gap, 255, 51]);
});

test.each([
  [
    "sharpen",
    { mul: "add/loa:width=16" },
    /needs an unsigned multiplier of 6 to 32 bits, such as mul\/sdlc:width=16; add\/loa.* is an unsigned adder/,
  ],
  ["sharpen", { mul: "mul/booth8" }, "is a signed multiplier with operands of 16 and 16 bits"],
  [
    "sharpen",
    { mul: "mul/drum:width=16", add: "add/loa:width=16" },
    "an adder of 26 to 64 bits, such as add/loa:width=32",
  ],
  ["laplacian", { mul: "mul/cam1" }, "needs a signed multiplier"],
  ["change", { div: "div/exdr:width=4" }, "a dividend of 8 to 48 bits"],
  ["change", { second: testImage(3, 3) }, "of one size; got 19×13 and 3×3"],
  ["sharpen", { div: "div/exdr" }, "sharpen has no use for div; it takes mul and add"],
  ["sharpen", { swap: true }, "swap is a setting"],
  ["sharpen", { settings: { pixelbits: 3 } }, 'Did you mean "pixelBits"'],
  ["sharpen", { mul: "mul/cam1", settings: { pixelBits: 9 } }, "pixelBits must be at most 8"],
  ["sharpen", { image: { width: 2, height: 2, data: new Uint8Array(5) } }, "1 to 4 samples"],
  ["convolve", { mul: "mul/cam1", kernel: [[300]] }, "the weight 300, which needs 9 bits"],
  ["convolve", { kernel: [[1, 2], [3]] }, "all of one length"],
  ["sharpn", {}, 'Did you mean "sharpen"'],
])("bad use of %s is refused, case %#", (name, options, message) =>
  expect(run(name, options)).rejects.toThrow(message),
);
