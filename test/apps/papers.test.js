// The applications that papers on compressors use.
import jpeg from "jpeg-js";
import { describe, expect, test } from "vitest";
import { apply, psnr, sampleImage, ssim } from "../../src/apps/index.ts";
import { design, evaluate } from "../../src/index.ts";
import { testImage, upTo } from "./plain.js";

const [image, second] = [1, 2].map((seed) => testImage(19, 13, 1, seed));
const run = (name, options) => apply(name, { image, savings: false, ...options });
const pixelsOf = async (...args) => [...(await run(...args)).images.approximate.data];
const functionOf = (spec) => {
  const circuit = design(spec);
  return (a, b) => Number(evaluate(circuit, [a, b]));
};
const eachPair = (combine) =>
  upTo(19 * 13).map((at) => Math.min(255, Math.round(combine(image.data[at], second.data[at]))));

describe("two images", () => {
  const mul = "mul/ppam:width=8";
  const times = functionOf(mul);

  test("multiply scales each product back to a pixel", async () => {
    expect(await pixelsOf("multiply", { mul, second })).toEqual(eachPair((a, b) => times(a, b) / 255));
    expect(await pixelsOf("multiply", { mul, second, settings: { swap: true } })).toEqual(
      eachPair((a, b) => times(b, a) / 255),
    );
  });

  test("a signed multiplier takes halved pixels", async () =>
    expect(await pixelsOf("multiply", { mul: "mul/booth8:width=8", second })).toEqual(
      eachPair((a, b) => (4 * (a >> 1) * (b >> 1)) / 255),
    ));

  test("blend adds two products", async () => {
    const add = "add/loa:width=16,k=8";
    const plus = functionOf(add);
    expect(await pixelsOf("blend", { mul, add, second, settings: { alpha: 0.25 } })).toEqual(
      eachPair((a, b) => (plus(times(a, 64), times(b, 192)) & 0xffff) / 256),
    );
  });

  test("a grey second image serves every colour, and the default one is the first upside down", async () => {
    const colour = testImage(19, 13, 3);
    const product = (other) =>
      [...colour.data].map((level, at) => Math.round((level * other(Math.floor(at / 3), at % 3)) / 255));
    expect(await pixelsOf("multiply", { image: colour, second })).toEqual(product((pixel) => second.data[pixel]));
    expect(await pixelsOf("multiply", { image: colour })).toEqual(
      product((pixel, channel) => colour.data[3 * (19 * 13 - 1 - pixel) + channel]),
    );
  });

  test("images of two sizes are refused", () =>
    expect(run("blend", { second: testImage(4, 5) })).rejects.toThrow("got 19×13 and 4×5"));
});

describe("jpeg", async () => {
  const camera = await sampleImage();
  const part = {
    width: 64,
    height: 48,
    data: Uint8Array.from(upTo(64 * 48), (at) => camera.data[(128 + (at >> 6)) * 512 + 224 + (at & 63)]),
  };

  test.each([20, 75, 95])("with exact arithmetic, at quality %i, gives what a JPEG library does", async (quality) => {
    const rgba = Buffer.from([...part.data].flatMap((level) => [level, level, level, 255]));
    const decoded = jpeg.decode(jpeg.encode({ ...part, data: rgba }, quality).data).data;
    const theirs = { ...part, data: part.data.map((_, at) => decoded[4 * at]) };
    for (const decoder of [false, true]) {
      const { report, images } = await run("jpeg", { image: part, settings: { quality, decoder } });
      expect(psnr(images.exact, theirs)).toBeGreaterThan(48);
      expect(report.psnr).toBeCloseTo(psnr(part, theirs), 0);
    }
  });

  test("an unsigned multiplier gives what its sign-and-magnitude form does", async () => {
    const settings = { dataBits: 7, weightBits: 7, decoder: true };
    const [unsigned, signed] = await Promise.all(
      [0, 1].map((sign) => run("jpeg", { image: part, mul: `mul/drum:width=8,k=3,signed=${sign}`, settings })),
    );
    expect(unsigned.images).toEqual(signed.images);
    expect(unsigned.report.psnr).toBeLessThan(unsigned.report.exact.psnr - 3);
    expect(unsigned.report.operations.mul).toBe(4 * 8 * 64 * 48);
  });

  test("its sums go through the adder", async () => {
    const psnrWith = async (k) => (await run("jpeg", { image: part, add: `add/trua:width=36,k=${k}` })).report;
    const [exact, rough] = [await psnrWith(0), await psnrWith(27)];
    expect(exact.psnr).toBe(exact.exact.psnr);
    expect(rough.psnr).toBeLessThan(exact.psnr - 3);
  });
});

test("psnr and ssim score any two images", () => {
  const flat = (level, side = 12) => ({ width: side, height: side, data: new Uint8Array(3 * side * side).fill(level) });
  expect(psnr(flat(100), flat(105))).toBeCloseTo(20 * Math.log10(255 / 5), 12);
  expect(ssim(flat(100), flat(105))).toBeCloseTo((2 * 100 * 105 + 2.55 ** 2) / (100 ** 2 + 105 ** 2 + 2.55 ** 2), 9);
  expect([psnr(image, image), ssim(image, image)]).toEqual([Infinity, expect.closeTo(1, 12)]);
  expect(() => psnr(image, flat(0))).toThrow("must be alike");
  expect(() => ssim(flat(0, 4), flat(0, 4))).toThrow("SSIM needs 11×11 pixels");
});
