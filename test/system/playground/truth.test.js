// The page shows what it says.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "fast-png";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { cost } from "../../../src/analysis/cost/index.js";
import { exportCircuit } from "../../../src/formats/index.js";
import { analyze, design } from "../../../src/index.js";
import { inexact } from "../../support/cli.js";
import { button, chartOf, download, enter, eventually, figure, fileOf, folder, panel, shows } from "./site.js";
import { showsErrorsOf, upload, visit } from "./site.js";

const [width, height] = [32, 24];
const levels = (channels, Samples = Uint8Array, factor = 37) =>
  new Samples(width * height * channels).map((_, at) => at * factor + (at >> 4));
const png = (channels, more) => encode({ width, height, channels, data: levels(channels), ...more });

/** With a chunk that gives a gamma of 1, which a browser would correct for. */
function withGamma(bytes) {
  const chunk = Buffer.from("0000000467414d41000186a031e8965f", "hex");
  return Buffer.concat([bytes.subarray(0, 33), chunk, bytes.subarray(33)]);
}

const IMAGES = {
  "grey.png": png(1),
  "grey-alpha.png": png(2),
  "gamma.png": withGamma(png(3)),
  "alpha.png": png(4),
  "palette.png": png(1, { palette: Array.from({ length: 256 }, (_, at) => [at, 255 - at, (7 * at) % 256, at | 1]) }),
  "deep.png": png(3, { depth: 16, data: levels(3, Uint16Array, 7919) }),
  "photo.jpg": jpeg.encode({ width, height, data: levels(4) }, 80).data,
  "plain.pgm": Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), levels(1)]),
};

/** Holds the picture and its quality to those of `inexact apply`. */
async function expectPictureOf(page, ...args) {
  const output = join(folder, "out.png");
  const { psnr } = JSON.parse(inexact("apply", ...args, "--no-savings", "-o", output, "--json").stdout);
  const trial = panel(page, "On an image");
  await trial.getByText(`PSNR ${Number(psnr.toPrecision(4))} dB`).waitFor();
  const address = await trial.getByAltText("After, with this circuit").getAttribute("src");
  const saving = page.waitForEvent("download");
  await page.evaluate(
    (href) => Object.assign(globalThis.document.createElement("a"), { href, download: "" }).click(),
    address,
  );
  const [shown, expected] = [await (await saving).path(), output].map((path) => decode(readFileSync(path)).data);
  expect(Buffer.from(shown.buffer).equals(Buffer.from(expected.buffer)), args.join(" ")).toBe(true);
}

test("every kind of image gives the command's pixels and quality", async () => {
  const spec = "mul/mitchell:width=8";
  const page = await visit(`#circuit=${spec}&app=blur`);
  const trial = panel(page, "On an image");
  const choose = (name, content) => trial.getByLabel("Your image").setInputFiles(fileOf(name, content));
  for (const [name, content] of Object.entries(IMAGES)) {
    writeFileSync(join(folder, name), content);
    await choose(name, content);
    await trial.getByText(`Input: ${name}`).waitFor();
    await expectPictureOf(page, "blur", "--mul", spec, "--image", join(folder, name));
  }
  await page.reload();
  await trial.getByText("Input: plain.pgm").waitFor();

  await choose(
    "wide.png",
    encode({ width: 1500, height: 40, channels: 1, data: new Uint8Array(60_000).map((_, at) => at) }),
  );
  await trial.getByText("scaled from 1500×40 to 750×20").waitFor();
  await button(trial, "Use the full size").click();
  await trial.getByText("wide.png (1500×40").waitFor();
  await choose("bad.png", "no");
  await trial.getByRole("alert").getByText("bad.png is not an image").waitFor();
});

test.each([
  ["geomean", "mul", "mul/mitchell:width=8"],
  ["omp", "sqrt", "sqrt/axsr:width=16"],
])("%s on the sample is the command's", async (app, role, spec) => {
  await expectPictureOf(await visit(`#circuit=${spec}&app=${app}`), app, `--${role}`, spec);
});

test("an error rate just short of all is not 100%, and the keyboard reaches all digits", async () => {
  // Only 0 + 0 comes out right: 65,535 of 65,536 inputs are wrong.
  const page = await visit("#circuit=add/trua:width=8,k=8");
  await panel(page, "Error").getByText("99.9985%").waitFor();
  await button(page, "All digits").press("Enter");
  await panel(page, "Error").getByText("99.99847412109375%").waitFor();
});

test("a table that is a digit short gets a message, and stays in its field", async () => {
  const page = await visit("#circuit=cell/table:values=0112_1223_1223_2333");
  await enter(page.getByLabel("values", { exact: true }), "0112_1223_1223_233");
  await page.getByRole("alert").getByText("got 15").waitFor();
  expect(await page.getByLabel("values", { exact: true }).inputValue()).toBe("0112_1223_1223_233");
  await enter(page.getByLabel("values", { exact: true }), "0112_1223_1223_2332");
  await showsErrorsOf(page, "cell/table:values=0112_1223_1223_2332");
});

test("an entry of a named cell that is clicked round gives that cell back", async () => {
  const page = await visit("#circuit=mul/compressor:width=6,cell=esposito4");
  for (const value of [0, 1, 2, 3]) await page.getByRole("button", { name: `Input 0000 gives ${value}` }).click();
  await page.getByRole("button", { name: "Input 0000 gives 0" }).waitFor();
  await shows(page, "cell=esposito4");
  await showsErrorsOf(page, "mul/compressor:width=6,cell=esposito4");
});

test("an adder does not dominate multipliers, and a damaged pin spoils no other", async () => {
  const page = await visit(
    "#circuit=add/loa:width=4&pin=netlist?zip=AAAA&pin=mul/drum:width=4,k=2&pin=add/trua:width=4,k=0&pin=mul/ghost",
  );
  const pins = panel(page, "Pinned circuits");
  await eventually(() => pins.getByRole("img").count()).toBe(2);
  for (const chart of await pins.getByRole("img").all())
    expect(decodeURIComponent(await chart.getAttribute("src"))).not.toContain("Dominated");
  expect(await pins.getByRole("alert").allTextContents()).toEqual([
    expect.stringContaining("damaged"),
    expect.stringContaining("mul/ghost"),
  ]);
});

test("choosing Multiply leaves a signed design signed, and its report has its cost", async () => {
  const spec = "mul/sdlc:width=6,signed=1";
  const page = await visit("#circuit=add/loa:width=4");
  await upload(page, "myMul.blif", exportCircuit(design(spec), "blif"));
  await showsErrorsOf(page, spec);
  await page.getByLabel("Operation").selectOption("Multiply");
  await page.getByLabel("Sign", { exact: true }).selectOption("Unsigned");
  await eventually(() => figure(page, "Mean distance")).not.toBe((await analyze(design(spec))).metrics.med);
  await page.getByLabel("Sign", { exact: true }).selectOption("Work it out");
  await showsErrorsOf(page, spec);
  expect(JSON.parse(await download(page, button(page, "Report"))).cost.area).toBe(await figure(page, "Area"));
});

test("operand distributions give the library's figures, and go in the link", async () => {
  const spec = "mul/mitchell:width=6";
  const page = await visit(`#circuit=${spec}`);
  await page.getByLabel("Operand a").selectOption("Normal");
  await enter(page.getByLabel("mean", { exact: true }), "20");
  await page.getByLabel("Operand b").selectOption("Histogram file");
  await page.getByLabel("Choose a histogram").setInputFiles(fileOf("b.csv", "value,count\n3,1\n45,3\n"));
  const distribution = {
    a: { mean: 20, sd: 8 },
    b: {
      histogram: [
        [3, 1],
        [45, 3],
      ],
    },
  };
  await showsErrorsOf(page, spec, { distribution });
  await eventually(() => figure(page, "Power")).toBe((await cost(design(spec), { distribution })).power);
  await showsErrorsOf(await visit(new URL(page.url()).hash), spec, { distribution });

  await enter(page.getByLabel("deviation"), "wide");
  await panel(page, "Error").getByRole("alert").getByText("“deviation” of operand a must be a number").waitFor();
});

test("a divider's map has a key for its grey, and a title that fits its colour bar", async () => {
  const page = await visit("#circuit=div/axdr:width=8&map=med", { viewport: { width: 360, height: 740 } });
  const chart = await chartOf(page, "Error map");
  expect(chart).toContain("No input counts here");
  const lengths = await page.evaluate(
    (svg) => {
      const { body } = globalThis.document;
      body.append(
        new globalThis.DOMParser().parseFromString(svg.replace(/ style="[^"]*"/g, ""), "image/svg+xml").documentElement,
      );
      const last = (selector) => [...body.lastChild.querySelectorAll(selector)].at(-1).getBoundingClientRect().height;
      return { title: last("g[transform*=rotate] text"), bar: last("image") };
    },
    chart.slice(chart.indexOf("<svg")),
  );
  expect(lengths.title).toBeLessThan(lengths.bar);
});
