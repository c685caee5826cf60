import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { apply, decodeImage, encodeImage } from "../../src/apps/index.ts";
import { exportCircuit } from "../../src/formats/index.ts";
import { design } from "../../src/index.ts";
import { inexact, inexactJson, scratchFolder } from "../support/cli.js";
import { asFunction, blurToPeak, testImage } from "./plain.js";

const image = testImage(16, 12);

async function folderWithImage() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.pgm"), await encodeImage(image, "pgm"));
  return (name) => join(folder, name);
}

test("a circuit from a file filters an image from a file, and analyze reads what was recorded", async () => {
  const at = await folderWithImage();
  writeFileSync(at("mine.blif"), exportCircuit(design("mul/cam2"), "blif"));
  const files = ["--image", at("in.pgm"), "-o", at("out.png"), "--record", at("used.csv")];
  const report = inexactJson("apply", "blur", "--mul", at("mine.blif"), "--add", "add/rca:width=24", ...files);
  const written = await decodeImage({ name: "out", content: readFileSync(at("out.png")) });
  expect([...written.data]).toEqual(blurToPeak(image, { mul: asFunction("mul/cam2") }));
  expect(Object.keys(report.savings)).toEqual(["mul", "add"]);
  expect(inexactJson("analyze", "mul/cam2", "--inputs", at("used.csv")).inputs).toBe(String(16 * 12 * 9));
  expect(readdirSync(at("."))).toContain("used.add.csv");
});

test("the PSNR of equal images is still a number in JSON, and a kernel can be written out", async () => {
  const at = await folderWithImage();
  expect(inexactJson("apply", "convolve", "--image", at("in.pgm"), "--kernel", "1 2 1; 0 -1 0")).toMatchObject({
    psnr: Infinity,
    settings: { divisor: 3 },
  });
});

test("a filter's report is a table, and its plot has a curve for each run", () => {
  const plot = join(scratchFolder(), "plot.svg");
  const { stdout } = inexact(
    "apply",
    "adaptive",
    "--filter",
    "filter/jiang-da:taps=4",
    "--iterations",
    "400",
    "--plot",
    plot,
  );
  expect(stdout).toMatch(/steady-state MSE +-\d+\.\d\d dB +-\d+\.\d\d dB/);
  expect(readFileSync(plot, "utf8").match(/>(approximate|exact|plant)</g)).toHaveLength(5);
});

test.each([
  [["sharpen", "--mul", "add/loa"], "needs an unsigned multiplier"],
  [["sharpen", "-o", "out.bmp"], "writes .png or .pgm or .ppm"],
  [["sharpn"], "Did you mean sharpen"],
])("apply %j is refused", (args, message) => {
  expect(inexact("apply", ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("explore ranks by the quality that apply reports", async () => {
  const at = await folderWithImage();
  const setUp = ["--image", at("in.pgm"), "--app-set", "swap", "--app-set", "pixel-bits=7"];
  const specs = ["mul/dadda:width=8", "mul/cam1", "mul/cam2"];
  const { circuits, best } = inexactJson(
    "explore",
    ...specs,
    "--app",
    "blur",
    ...setUp,
    "--best",
    "psnr",
    "--threads",
    "1",
  );
  const { report } = await apply("blur", {
    mul: "mul/cam2",
    image,
    settings: { swap: true, pixelBits: 7 },
    savings: false,
  });
  expect(circuits[2].values).toMatchObject({ psnr: report.psnr, ssim: report.ssim });
  expect(best.circuit).toMatch("mul/dadda");
});

test("the entry point bundles for a browser, and its decoders and samples stay out of the first chunk", async () => {
  const { metafile } = await build({
    entryPoints: [fileURLToPath(new URL("../../src/apps/index.ts", import.meta.url))],
    ...{ bundle: true, splitting: true, format: "esm", platform: "browser", logLevel: "silent" },
    ...{ outdir: "unwritten", write: false, metafile: true },
  });
  const loadedWith = (chunk) => {
    const { inputs, imports } = metafile.outputs[chunk];
    const needed = imports.filter(({ kind }) => kind === "import-statement");
    return [...Object.keys(inputs), ...needed.flatMap(({ path }) => loadedWith(path))];
  };
  const atOnce = loadedWith("unwritten/index.js");
  expect(atOnce).toContain("src/apps/apply.ts");
  expect(atOnce.filter((path) => /node_modules|camera|weights/.test(path))).toEqual([]);
});
