// A browser and a copy of the site for each file of tests that imports this, and ways to work the page.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { analyze, design } from "../../../src/index.js";
import { launchChromium, openTab } from "../../support/browser.js";
import { inexact } from "../../support/cli.js";
import { serveFolder } from "../../support/static-site.js";

export const folder = mkdtempSync(join(tmpdir(), "inexact-"));
let browser, host;

// The static copy is served from a subfolder, by a host that knows nothing of it.
beforeAll(async () => {
  expect(inexact("playground", "-o", join(folder, "tools", "inexact")).status).toBe(0);
  [browser, host] = await Promise.all([launchChromium(), serveFolder(folder)]);
}, 300_000);

afterAll(async () => {
  host?.close();
  await browser?.close();
  rmSync(folder, { recursive: true });
}, 300_000);

export const siteUrl = () => `${host.url}tools/inexact/`;

/** Opens the page. The test fails on any console error, and on any request to another site. */
export async function visit(hash = "", { site = siteUrl(), failedFetches = 0, ...options } = {}) {
  const { page, errors, requests } = await openTab(browser, options);
  onTestFinished(async () => {
    await page.close();
    expect(errors.slice(failedFetches)).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(site) && !/^(blob|data):/.test(url))).toEqual([]);
  }, 300_000);
  await page.goto(site + hash);
  return Object.assign(page, { requested: requests });
}

export const panel = (page, name) => page.getByRole("region", { name, exact: true });
export const eventually = (read) => expect.poll(read, { timeout: 120_000 });
export const figure = async (page, title) =>
  Number((await page.locator(".tile", { hasText: title }).locator(".figure").getAttribute("title")) ?? NaN);
export const chartOf = async (page, name) =>
  decodeURIComponent(await panel(page, name).getByRole("img").first().getAttribute("src"));

export async function showsErrorsOf(page, spec, options) {
  const { metrics } = await analyze(design(spec), options);
  await eventually(() => figure(page, "Mean distance")).toBe(metrics.med);
  expect(await figure(page, "Error rate")).toBe(metrics.er);
  expect(await figure(page, "Worst case")).toBe(metrics.wce);
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await file.path());
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const shows = (page, text) => page.locator(".heading code", { hasText: text }).waitFor();

/** Waits until the page has shown `text` as its circuit, and has nothing left to work out. */
export async function settles(page, text) {
  await shows(page, text);
  await page.locator(".tile .figure[title]").first().waitFor();
  await page.waitForFunction(() => !globalThis.document.querySelector("[aria-busy=true], .stale"));
}

export async function enter(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

export async function paste(page, text) {
  await button(page, "Your netlist").click();
  await page.getByLabel("Or paste a netlist").fill(text);
  await button(page, "Analyse").click();
}

export const fileOf = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export async function upload(page, name, content) {
  await button(page, "Your netlist").click();
  await page.getByLabel("Choose files").setInputFiles(fileOf(name, content));
}
