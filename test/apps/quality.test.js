import { expect, test } from "vitest";
import { fill } from "../../src/apps/grid.ts";
import { misalignment, ssim, stopBandAttenuation } from "../../src/apps/quality.ts";
import { butterworth } from "../../src/apps/signal/plants.ts";

const gridOf = (levelAt) => ({
  width: 53,
  height: 40,
  values: fill(53 * 40, (at) => levelAt(at % 53, Math.floor(at / 53))),
});
const pattern = (x, y) => Math.floor((x * x + 3 * y * y + 5 * x * y) / 7) % 256;

// From scikit-image 0.19: structural_similarity with gaussian_weights, sigma=1.5 and use_sample_covariance=False.
test.each([
  [0.9945171905828387, (x, y) => (pattern(x, y) & ~15) + ((x * y) % 9)],
  [-0.9185879517188672, (x, y) => 255 - pattern(x, y)],
  [0.739004837467626, (x, y) => pattern(x, y) / 2 + 20],
])("SSIM is %d, as scikit-image has it", (wanted, levelAt) => {
  expect(ssim(gridOf(pattern), gridOf(levelAt), 255)).toBeCloseTo(wanted, 11);
});

test("the SSIM of two flat images is their luminance term", () => {
  expect(
    ssim(
      gridOf(() => 100),
      gridOf(() => 60),
      255,
    ),
  ).toBeCloseTo((12_000 + 2.55 ** 2) / (13_600 + 2.55 ** 2), 11);
});

test("the Butterworth plant has SciPy's impulse response, and the attenuation of its closed form", () => {
  const response = butterworth(
    fill(1024, (n) => Number(n === 0)),
    14,
    0.2,
  );
  const scipy = {
    5: 0.00031913137575459276,
    15: 0.1783243722110001,
    30: 0.028519918830446283,
    60: 0.004641869860355865,
  };
  for (const [n, value] of Object.entries(scipy)) expect(response[n]).toBeCloseTo(value, 12);
  const ratio = Math.tan((0.3125 * Math.PI) / 2) / Math.tan(0.1 * Math.PI);
  expect(stopBandAttenuation(response, 0.3125)).toBeCloseTo(10 * Math.log10(1 + ratio ** 28), 6);
});

test("misalignment counts the taps that the filter lacks", () => {
  expect(misalignment(Float64Array.of(3), Float64Array.of(3, 4))).toBeCloseTo(20 * Math.log10(4 / 5), 12);
});
