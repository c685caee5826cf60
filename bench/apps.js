import { readFileSync } from "node:fs";
import { join } from "node:path";
import { apply, decodeDigits, sampleImage } from "../build/dist/apps.js";
import { design, evaluateBatch } from "../build/dist/index.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Applications";

/** MNIST's test set, if the variable MNIST names its folder. Otherwise each run draws as many digits, within its time. */
function testDigits() {
  if (!process.env.MNIST) return undefined;
  const paths = ["images-idx3", "labels-idx1"].map((kind) => join(process.env.MNIST, `t10k-${kind}-ubyte`));
  return decodeDigits(...paths.map((name) => ({ name, content: readFileSync(name) })));
}

export async function run() {
  const [image, digits] = [await sampleImage(), await testDigits()];
  const operands = [40_503, 25_173].map((step) => new Uint16Array(2 ** 22).map((_, at) => at * step));
  const wide = design("mul/sdlc:width=16");
  const quality = (name, options, measure) => async (backend) =>
    (await apply(name, { ...options, backend, savings: false })).report[measure];
  const jobs = {
    "Sharpen 512×512 with mul/bam and add/loa": quality(
      "sharpen",
      { image, mul: "mul/bam:width=16,vbl=17", add: "add/loa:width=32,k=16" },
      "psnr",
    ),
    [`Classify 10,000 ${digits ? "MNIST" : "drawn"} digits with mul/mitchell`]: quality(
      "mnist",
      { digits, mul: "mul/mitchell:width=8", settings: { count: 10_000 } },
      "accuracy",
    ),
    "A batch of 2^22 products of 16×16 bits": (backend) => evaluateBatch(wide, operands, { backend }).at(-1),
  };
  const rows = [];
  for (const [name, job] of Object.entries(jobs)) {
    const { simd, js } = await race({ simd: () => job("simd"), js: () => job("js") });
    if (simd.value !== js.value) throw new Error(`${name}: the back ends give ${simd.value} and ${js.value}`);
    rows.push([name, simd.seconds, js.seconds]);
  }
  printTable(
    ["Job", "Kernels, s", "JavaScript, s"],
    rows.map(([name, ...seconds]) => [name, ...seconds.map(figure)]),
  );
  console.log("An application's time includes building its circuits, the exact run beside it, and the scores.\n");
  goal("Sharpening", rows[0][1], { most: 1, unit: " s" });
  goal("Classifying", rows[1][1], { most: 2, unit: " s" });
}
