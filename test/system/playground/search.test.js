import { expect, test } from "vitest";
import { parseCircuit } from "../../../src/formats/index.js";
import { analyze } from "../../../src/index.js";
import { button, download, enter, eventually, figure, panel, shows, visit } from "./site.js";

test("a search on the page gives a circuit within its bound, to download, pin and open", async () => {
  const page = await visit(`#circuit=${encodeURIComponent("mul/dadda:width=5,signed=1")}`);
  const search = panel(page, "Make a cheaper circuit");
  await enter(search.getByLabel("Bounds"), "mad<=6");
  await button(page, "Search").click();
  await search
    .getByRole("alert")
    .getByText(/got "mad"/)
    .waitFor();

  await enter(search.getByLabel("Bounds"), "med<=6");
  await search.getByLabel("Search for").selectOption("3");
  await button(page, "Search").click();
  await search.getByText("med<=6 is proved").waitFor({ timeout: 120_000 });
  const content = await download(page, button(page, "Download result"));
  const { metrics } = await analyze(await parseCircuit([{ name: "found.v", content }], { op: "mul", signed: true }));
  expect(metrics.med).toBeGreaterThan(0);
  expect(metrics.med).toBeLessThanOrEqual(6);

  await button(page, "Pin result").click();
  await panel(page, "Pinned circuits").getByText("med<=6").first().waitFor();
  await button(page, "Open result").click();
  await shows(page, "med_6");
  await eventually(() => figure(page, "Mean distance")).toBe(metrics.med);
});
