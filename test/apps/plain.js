// The applications written out pixel by pixel, on any function for each operation.
import { design, evaluate } from "../../src/index.ts";
import { Random } from "../../src/support/random.ts";

export const times = (a, b) => a * b;
export const plus = (a, b) => a + b;
export const limit = (value, low, high) => Math.min(high, Math.max(low, value));
export const upTo = (count) => [...Array(count).keys()];
export const total = (values) => values.reduce(plus, 0);

/** A design as a function, one input at a time. */
export function asFunction(spec) {
  const circuit = design(spec);
  const known = new Map();
  return (...operands) => {
    const key = operands.join();
    if (!known.has(key)) known.set(key, Number(evaluate(circuit, operands)));
    return known.get(key);
  };
}

/** A ramp with a bright disc and some noise. */
export function testImage(width, height, channels = 1, seed = 1) {
  const random = new Random(seed);
  const data = new Uint8Array(width * height * channels).map((_, at) => {
    const [x, y] = [Math.floor(at / channels) % width, Math.floor(at / channels / width)];
    return limit(Math.hypot(x - 7, y - 6) < 4 ? 240 + random.below(30) : 5 * x + 3 * y - 10 + random.below(24), 0, 255);
  });
  return { width, height, data };
}

/** `compute` gets a reader of the pixels around each place. */
export function eachPixel({ width, height, data }, outside, compute) {
  return upTo(width * height).map((at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const pixel = (dx, dy) => {
      const [column, row] = [limit(x + dx, 0, width - 1), limit(y + dy, 0, height - 1)];
      return outside === "zero" && (column !== x + dx || row !== y + dy) ? 0 : data[row * width + column];
    };
    return limit(Math.round(compute(pixel, x, y)), 0, 255);
  });
}

export function underKernel(kernel, pixel, product, add = plus) {
  const [left, top] = [kernel[0].length >> 1, kernel.length >> 1];
  return kernel
    .flatMap((row, y) => row.map((weight, x) => product(pixel(x - left, y - top), weight)))
    .reduce((sum, term) => add(sum, term));
}

const BELL = [
  [16, 64, 112, 64, 16],
  [64, 256, 416, 256, 64],
  [112, 416, 656, 416, 112],
  [64, 256, 416, 256, 64],
  [16, 64, 112, 64, 16],
];

export function sharpen(image, { mul = times, add = plus }, { gain = 257, shrink = 1 } = {}) {
  return eachPixel(image, "zero", (pixel, x, y) => {
    if (Math.min(x, y, image.width - 1 - x, image.height - 1 - y) < 2) return pixel(0, 0);
    const sum = underKernel(
      BELL,
      pixel,
      (level, weight) => mul(gain * level, weight / shrink),
      (a, b) => add(a, b) % 2 ** 32,
    );
    return (2 * gain * pixel(0, 0) - Math.round((sum * shrink) / 4368)) / gain;
  });
}

const ring = (centre, edge, corner) => [
  [corner, edge, corner],
  [edge, centre, edge],
  [corner, edge, corner],
];

export const blurToPeak = (image, { mul = times }) =>
  eachPixel(
    image,
    "edge",
    (pixel) =>
      underKernel(ring(255, 204, 163), pixel, (level, weight) => mul(weight, level)) /
      (255 * (1 + 2 * Math.exp(-1 / 4.5)) ** 2),
  );

export const blurToSum = (image, { mul = times }) =>
  eachPixel(image, "edge", (pixel) => underKernel(ring(38, 30, 24), pixel, mul) / 256);

export const laplacian = (image, { mul = times }) =>
  eachPixel(
    image,
    "zero",
    (pixel) => 2 * underKernel(ring(8, -1, -1), pixel, (level, weight) => mul(level >> 1, weight)),
  );

export function sobel(image, { sqrt = (a) => Math.floor(Math.sqrt(a)) }) {
  const down = [
    [-1, -2, -1],
    [0, 0, 0],
    [1, 2, 1],
  ];
  return eachPixel(image, "zero", (pixel) => {
    const [gx, gy] = [pixel, (x, y) => pixel(y, x)].map((reader) => underKernel(down, reader, times));
    return sqrt(Math.min(gx * gx + gy * gy, 65535));
  });
}

export function geomean(image, { mul = times }) {
  return eachPixel(image, "edge", (pixel) => {
    let exponent = 0;
    const product = underKernel(
      ring(1, 1, 1),
      pixel,
      (level) => 257 * level,
      (a, b) => {
        let next = mul(a, b);
        for (; next > 65535; exponent++) next = Math.floor(next / 2);
        return next;
      },
    );
    return Math.round(Math.cbrt(Math.cbrt(product * 2 ** exponent))) / 257;
  });
}

/** With mantissas of 8 bits. */
export function dct({ width, height, data }, { mul = times }) {
  const parts = (value) => {
    let [mantissa, scale] = [Math.abs(value), Math.sign(value)];
    for (; mantissa >= 256; scale *= 2) mantissa /= 2;
    for (; mantissa < 128; scale /= 2) mantissa *= 2;
    return [Math.floor(mantissa), scale];
  };
  const product = (a, b) => (a === 0 ? 0 : mul(parts(a)[0], parts(b)[0]) * parts(a)[1] * parts(b)[1]);
  const cosine = (k, n) => (k === 0 ? Math.sqrt(1 / 8) : 0.5) * Math.cos((Math.PI * (2 * n + 1) * k) / 16);
  const pass = (block, entry) =>
    upTo(8).map((k) => block.map((row) => total(row.map((value, n) => product(value, entry(k, n))))));
  const out = [];
  for (let top = 0; top < height; top += 8) {
    for (let left = 0; left < width; left += 8) {
      const block = upTo(8).map((y) =>
        upTo(8).map((x) => data[Math.min(top + y, height - 1) * width + Math.min(left + x, width - 1)]),
      );
      const back = [cosine, cosine, (k, n) => cosine(n, k), (k, n) => cosine(n, k)].reduce(pass, block);
      for (let y = 0; y < Math.min(8, height - top); y++)
        for (let x = 0; x < Math.min(8, width - left); x++)
          out[(top + y) * width + left + x] = limit(Math.round(back[y][x]), 0, 255);
    }
  }
  return out;
}

export function change(image, { div = (a, b) => Math.floor(a / b) }, second) {
  const ratios = [...image.data].map((level, at) => {
    const divisor = Math.max(second.data[at], 1);
    return div(Math.min(64 * level, 256 * divisor - 1), divisor);
  });
  const [low, high] = [Math.min(...ratios), Math.max(...ratios)];
  return ratios.map((ratio) => Math.round((255 * (ratio - low)) / (high - low)));
}

/** The same draws as the applications make. */
export function gaussians(seed) {
  const random = new Random(seed);
  const uniform = () => (random.word() + 0.5) / 2 ** 32;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const dot = (a, b) => total(a.map((value, at) => value * b[at]));

/** By Gauss-Jordan elimination on the normal equations. */
function leastSquares(columns, target) {
  const rows = columns.map((column) => [...columns.map((other) => dot(column, other)), dot(column, target)]);
  for (const pivot of rows.keys()) {
    rows[pivot] = rows[pivot].map((value) => value / rows[pivot][pivot]);
    for (const other of rows.keys())
      if (other !== pivot) rows[other] = rows[other].map((value, at) => value - rows[other][pivot] * rows[pivot][at]);
  }
  return rows.map((row) => row.at(-1));
}

/** Matching pursuit in floating point, with no QR. */
export function pursuit({ width, height, data }, sparsity) {
  const draw = gaussians(1);
  const sensing = upTo(height / 2).map(() => upTo(height).map(draw));
  const cosines = upTo(height).map((k) => upTo(height).map((n) => Math.cos((Math.PI * (n + 0.5) * k) / height)));
  const atoms = cosines.map((cosine) => sensing.map((row) => dot(row, cosine)));
  const columns = upTo(width).map((x) => {
    const measured = sensing.map((row) =>
      dot(
        row,
        upTo(height).map((y) => data[y * width + x]),
      ),
    );
    const chosen = [];
    const mix = (vectors, weights) =>
      vectors[0].map((_, at) => total(weights.map((weight, i) => weight * vectors[chosen[i]][at])));
    let weights = [];
    while (chosen.length < sparsity) {
      const residual = mix(atoms, weights).map((value, at) => measured[at] - value);
      const scores = atoms.map((atom) => Math.abs(dot(atom, residual)) / Math.hypot(...atom));
      chosen.push(scores.indexOf(Math.max(...scores)));
      weights = leastSquares(
        chosen.map((index) => atoms[index]),
        measured,
      );
    }
    return mix(cosines, weights);
  });
  return upTo(width * height).map((at) => limit(Math.round(columns[at % width][Math.floor(at / width)]), 0, 255));
}
