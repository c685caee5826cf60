// There is a way on from wherever the visitor gets to.
import { expect, test } from "vitest";
import { catalog } from "../../../src/index.js";
import { button, enter, eventually, figure, panel, paste, settles, showsErrorsOf, visit } from "./site.js";

const valuesOf = (select) => select.locator("option").evaluateAll((options) => options.map(({ value }) => value));

test("every family and every design of the picker opens without an error", { timeout: 1_800_000 }, async () => {
  const page = await visit("#circuit=add/loa:width=4");
  // A small image, since the sample would take most of the time.
  await panel(page, "On an image").waitFor();
  await page.locator("main").evaluate((main) => {
    const dataTransfer = new globalThis.DataTransfer();
    dataTransfer.items.add(new File([`P2 16 16 255 ${[...Array(256).keys()].join(" ")}`], "small.pgm"));
    main.dispatchEvent(new globalThis.DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  const [opened, problems] = [[], []];
  for (const family of await valuesOf(page.getByLabel("Family"))) {
    await page.getByLabel("Family").selectOption(family);
    await settles(page, family.split(":")[0]);
    problems.push(...(await page.getByRole("alert").allTextContents()));
    // The many multipliers and adders open at their least width from 4 up, which keeps this quick.
    if (/^(mul|add)\//.test(family)) await enter(page.getByRole("spinbutton", { name: "width" }), "4");
    for (const id of await valuesOf(page.getByLabel("Design", { exact: true }))) {
      await page.getByLabel("Design", { exact: true }).selectOption(id);
      await settles(page, new RegExp(`^${id}(:|$)`));
      problems.push(...(await page.getByRole("alert").allTextContents()).map((text) => `${id}: ${text}`));
      opened.push(id);
    }
  }
  expect(problems).toEqual([]);
  expect(opened.sort()).toEqual(
    catalog()
      .map(({ id }) => id)
      .filter((id) => !/^(mac|filter|fpmul)\//.test(id))
      .sort(),
  );
});

test("every application on offer runs", async () => {
  const page = await visit("#circuit=mul/tbm:width=8");
  const trial = panel(page, "On an image");
  await trial.getByText("PSNR").waitFor();
  const offered = await valuesOf(trial.getByLabel("Application"));
  // These take unsigned multipliers only.
  expect(offered).not.toContain("geomean");
  for (const name of offered) {
    await trial.getByLabel("Application").selectOption(name);
    await settles(page, "mul/tbm");
    expect(await trial.getByRole("alert").count(), name).toBe(0);
  }
});

test("messages name the page's fields, which take what they ask for", async () => {
  const page = await visit("#circuit=add/loa:width=4");
  await paste(
    page,
    "module myMul(input [3:0] p, q, input [1:0] mode, output [3:0] y); assign y = (8'd0 + p * q) >> 4 | mode; endmodule",
  );
  const message = await page.getByRole("alert").textContent();
  expect(message).toContain("“Held inputs”");
  expect(message).not.toContain("--");
  await enter(page.getByLabel("Held inputs"), "mode=0");
  await enter(page.getByLabel("Operands", { exact: true }), "q, p");
  await enter(page.getByLabel("Result shift"), "4");
  await page.getByLabel("Operation").selectOption("Multiply");
  // The error is the low half of the product.
  await eventually(() => figure(page, "Worst case")).toBe(15);
  await page.getByText("Worst input: q =").waitFor();
  expect(await page.locator(".heading").textContent()).not.toMatch(/--|MyMul/);
});

test("the rule for overflow can be chosen", async () => {
  const spec = "div/axdr:width=8";
  const page = await visit(`#circuit=${spec}`);
  await page.getByLabel("Overflow").selectOption("count");
  await showsErrorsOf(page, spec, { overflow: "count" });
});

test("a link with one bad value can be mended in the form", async () => {
  const page = await visit("#circuit=mul/drum:width=6,k=99");
  await page.getByRole("alert").getByText("got 99").waitFor();
  expect(await page.getByRole("spinbutton", { name: "k" }).inputValue()).toBe("99");
  await enter(page.getByRole("spinbutton", { name: "k" }), "3");
  await showsErrorsOf(page, "mul/drum:width=6,k=3");
});

test.each(["bundle.js", "*.wasm"])("a failed download of Yosys's %s can be tried again", async (file) => {
  const page = await visit("#circuit=add/loa:width=4", { failedFetches: Infinity });
  await page.context().route(`**/yosys/${file}`, (route) => route.abort());
  await paste(page, "module m(input [3:0] a, b, output [4:0] s); assign s = a + (b | 1); endmodule");
  await page.getByRole("alert").getByText("could not be downloaded").waitFor();
  await page.context().unrouteAll();
  await button(page, "Try again").click();
  await eventually(() => figure(page, "Mean distance")).toBe(0.5);
});

test("at 1280 pixels no row of cards or figures is half empty", async () => {
  const page = await visit("", { viewport: { width: 1280, height: 800 } });
  await settles(page, "mul/compressor");
  const tops = (list) => list.evaluateAll((all) => new Set(all.map((one) => one.getBoundingClientRect().top)).size);
  for (const selector of [".figures > *", ".plots > *", ".row > *"])
    expect(await tops(page.locator(selector)), selector).toBe(1);
  for (const name of ["Error", "Cost"]) expect(await tops(panel(page, name).locator(".tile")), name).toBe(1);
});

test("every control is large enough for a finger", async () => {
  const page = await visit("", { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  await settles(page, "mul/compressor");
  const small = await page
    .locator("button, select, .button, input:not([type=file])")
    .evaluateAll((controls) =>
      controls
        .filter(({ offsetWidth, offsetHeight }) => offsetWidth > 0 && Math.min(offsetWidth, offsetHeight) < 44)
        .map(({ outerHTML }) => outerHTML),
    );
  expect(small).toEqual([]);
  expect(await page.locator("html").evaluate((root) => root.scrollWidth)).toBe(360);
});
