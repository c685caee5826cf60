import { existsSync } from "node:fs";
import { chromium } from "playwright-core";

/** Debian's Chromium, or the browser that `CHROMIUM` names. */
export function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  if (!existsSync(executablePath)) throw new Error(`${executablePath} is missing: install the package chromium`);
  return chromium.launch({ executablePath });
}

/** Debian's Firefox, or the one that `FIREFOX` names. Playwright needs a build of its own, so Puppeteer drives it. */
export async function launchFirefox() {
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  if (!existsSync(executablePath)) throw new Error(`${executablePath} is missing: install the package firefox-esr`);
  const { launch } = await import("puppeteer-core");
  // No test measures time: the limits only end a hang.
  return launch({ browser: "firefox", executablePath, timeout: 240_000, protocolTimeout: 240_000 });
}

/** A new tab, with a record of its console errors, its requests and its workers. */
export async function openTab(browser, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  // No test measures time: the limit only ends a hang.
  page.setDefaultTimeout(120_000);
  const [errors, requests, workers] = [[], [], []];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("request", (request) => requests.push(request.url()));
  page.on("worker", (worker) => workers.push(worker.url()));
  return { page, errors, requests, workers };
}
