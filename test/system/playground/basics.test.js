/* global DataTransfer, history */
import { decode } from "fast-png";
import { expect, onTestFinished, test } from "vitest";
import { cost } from "../../../src/analysis/cost/index.js";
import { exportCircuit } from "../../../src/formats/index.js";
import { analyze, design } from "../../../src/index.js";
import { launchFirefox } from "../../support/browser.js";
import { inexact } from "../../support/cli.js";
import { startPlayground } from "../../support/playground.js";
import { chartOf, download, eventually, figure, panel, showsErrorsOf, siteUrl, visit } from "./site.js";

test("the command's page opens on a finished example, without Yosys", async () => {
  const server = await startPlayground();
  onTestFinished(server.stop);
  const page = await visit("", { site: server.url });
  const spec = await page.locator(".heading code").textContent();
  await showsErrorsOf(page, spec);
  await eventually(() => figure(page, "Area")).toBe((await cost(design(spec))).area);
  for (const name of ["Error map", "Error histogram", "Dot diagram", "Pinned circuits"])
    expect(await chartOf(page, name)).toContain("<svg");
  await panel(page, "On an image").getByText("PSNR").waitFor();
  expect(page.requested.filter((url) => url.includes("yosys"))).toEqual([]);
});

test("figures and charts follow the keyboard, the last change wins, and the address keeps it", async () => {
  const page = await visit("#circuit=mul/sdlc:width=8");
  await page.getByLabel("Family").selectOption("Adders");
  await page.getByLabel("Design").selectOption("add/trua");
  await page.getByRole("slider", { name: "k" }).press("Home");
  const least = Number(await page.getByRole("slider", { name: "k" }).getAttribute("min"));
  for (let step = 0; step < 5; step++) await page.keyboard.press("ArrowRight");
  const spec = `add/trua:width=8,k=${least + 5}`;
  await showsErrorsOf(page, spec);
  await eventually(() => chartOf(page, "Error map")).toContain(spec);
  await eventually(() => page.url()).toContain(`#circuit=${spec}`);
  await page.reload();
  await showsErrorsOf(page, spec);

  // A narrower adder takes k down with it.
  await page.getByRole("spinbutton", { name: "width" }).fill("4");
  await page.keyboard.press("Enter");
  await page.locator(".heading code", { hasText: /width=4,k=[34],/ }).waitFor();
});

test("16 bits show a labelled sample, can be stopped, and give way to a newer circuit", async () => {
  const page = await visit("#circuit=mul/compressor:width=16,columns=32");
  const errors = panel(page, "Error");
  await errors.getByText("Sampled").waitFor();
  await errors.getByRole("progressbar").waitFor();
  await errors.getByRole("button", { name: "Stop" }).click();
  expect(await errors.textContent()).toMatch(/Sampled.*Stopped.*≈.*≥/);
  await errors.getByRole("button", { name: "Run again" }).click();
  await page.getByRole("spinbutton", { name: "width" }).fill("6");
  await page.keyboard.press("Enter");
  await showsErrorsOf(page, "mul/compressor:width=6,columns=12");
  await eventually(() => page.locator("[aria-busy=true]").count()).toBe(0);
  expect(await errors.textContent()).toContain("Exact · 4,096 inputs");
});

test("a sweep of all 2^32 inputs gives Node's report", async () => {
  const spec = "mul/sdlc:width=16,depth=2";
  const page = await visit(`#circuit=${spec}`);
  await page.getByText("Exact · 4,294,967,296 inputs").waitFor();
  const report = JSON.parse(await download(page, page.getByRole("button", { name: "Report" })));
  expect(report).toMatchObject({ ...JSON.parse(inexact("analyze", spec, "--json").stdout), backend: "simd" });
});

test("a click in the truth table changes the multiplier", async () => {
  const page = await visit("#circuit=mul/compressor:cell=lin42");
  await page.getByRole("button", { name: "Input 1111 gives 2, not 4" }).click();
  await page.getByRole("button", { name: "Input 0001 gives 1" }).click();
  await showsErrorsOf(page, "mul/compressor:cell=0212_1223_1223_2333");
});

test("pasted Verilog is read by Yosys from the same site, and a fault in it is shown in place", async () => {
  const page = await visit("#circuit=add/loa:width=4");
  await page.getByRole("button", { name: "Your netlist" }).click();
  await page.getByRole("button", { name: "Analyse" }).click();
  // The example drops the low two bits of b, so its error is a·(b mod 4).
  await eventually(() => figure(page, "Mean distance")).toBe(127.5 * 1.5);
  await page.getByLabel("Or paste a netlist").fill("module m(input a, output y);\nassign y = ;\nendmodule");
  await page.getByRole("button", { name: "Analyse" }).click();
  await page.getByRole("alert").getByText("pasted:2").waitFor();
});

test("a dropped netlist can be pinned and shared, and its name stays text", async () => {
  const [spec, name] = ["mul/drum:width=6,k=3", "<img src=x onerror=alert(1)>.blif"];
  const page = await visit("#circuit=mul/udm&pin=mul/mitchell:width=6");
  const dataTransfer = await page.evaluateHandle(
    ([text, name]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [exportCircuit(design(spec), "blif"), name],
  );
  await page.locator(".heading").dispatchEvent("drop", { dataTransfer });
  await showsErrorsOf(page, spec);
  await page.getByRole("button", { name: "Pin to compare" }).click();
  await eventually(() => page.url()).toContain("pin=netlist");

  const other = await visit(new URL(page.url()).hash);
  await showsErrorsOf(other, spec);
  expect(await other.locator(".heading code").textContent()).toBe(name);
  await other.getByLabel("Horizontal axis").selectOption("wce");
  await eventually(() => chartOf(other, "Pinned circuits")).toMatch(/against worst-case error\. 2 circuits/);
  const { wce } = (await analyze(design(spec))).metrics;
  expect(await other.getByRole("row", { name }).getByRole("cell").first().textContent()).toBe(wce.toLocaleString("en"));
  await other.getByRole("button", { name: `Unpin ${name}` }).click();
  await eventually(() => chartOf(other, "Pinned circuits")).toContain("1 circuit:");
});

test("the downloads are the library's files", async () => {
  const spec = "mul/sdlc:width=8,depth=2";
  const page = await visit(`#circuit=${spec}`);
  for (const [name, format] of Object.entries({ Verilog: "verilog", C: "c", Table: "npy" })) {
    const file = await download(page, page.getByRole("button", { name, exact: true }));
    expect(file.equals(Buffer.from(exportCircuit(design(spec), format))), name).toBe(true);
  }
  const chart = await download(page, panel(page, "Error map").getByRole("button", { name: "SVG" }));
  expect(String(chart)).toMatch(/^<svg.*Mean error over the operand plane/);
});

test("a bad link is explained as text, and the page recovers", async () => {
  const page = await visit("#circuit=<b>bold</b>&map=nonsense&x=nonsense&pin=netlist?zip=AAAA");
  await page.getByRole("alert").getByText('there is no design "<b>bold</b>"').waitFor();
  await page.getByRole("alert").getByText("the netlist in this link is damaged").waitFor();
  await page.getByLabel("Family").selectOption("Multipliers");
  expect(await chartOf(page, "Error map")).toContain("Mean error");
});

test("a phone gets the dark theme that it asks for, with nothing off the side", async () => {
  const page = await visit("", { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  const dark = await chartOf(page, "Pinned circuits");
  await panel(page, "On an image").getByText("PSNR").waitFor();
  expect(await page.locator("html").evaluate((root) => root.scrollWidth)).toBe(360);
  const brightness = async () => decode(await page.screenshot({ clip: { x: 1, y: 1, width: 1, height: 1 } })).data[0];
  expect(await brightness()).toBeLessThan(50);
  await page.getByRole("button", { name: "Light theme" }).click();
  await eventually(brightness).toBe(255);
  await eventually(() => chartOf(page, "Pinned circuits")).not.toBe(dark);
});

test("the main flow runs in Firefox", async () => {
  const firefox = await launchFirefox();
  onTestFinished(() => firefox.close());
  const page = await firefox.newPage();
  const errors = [];
  page.on("pageerror", ({ message }) => errors.push(message));
  const text = (selector) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent).join("\n"));
  const meanDistance = () => page.$$eval(".figure", (figures) => Number(figures[3]?.title));
  const showsErrorOf = async (spec) => eventually(meanDistance).toBe((await analyze(design(spec))).metrics.med);
  const click = async (name) => (await page.$(`button::-p-text(${name})`)).click();

  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(`${siteUrl()}#circuit=mul/sdlc:width=8`);
  await showsErrorOf("mul/sdlc:width=8");
  await eventually(() => text("figcaption")).toContain("PSNR");
  await click("Pin to compare");
  await page.select("[aria-label=Design]", "mul/mitchell");
  await showsErrorOf("mul/mitchell:width=8");
  await click("Your netlist");
  await click("Analyse");
  // The example drops the low two bits of b, so its error is a·(b mod 4).
  await eventually(meanDistance).toBe(127.5 * 1.5);
  await page.reload();
  await eventually(meanDistance).toBe(127.5 * 1.5);
  await eventually(() => text(".comparison tbody")).toContain("SDLC");
  await page.evaluate(() => history.back());
  await showsErrorOf("mul/mitchell:width=8");
  expect(await text("[role=alert]")).toBe("");
  expect(errors).toEqual([]);
});
