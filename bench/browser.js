import { analyze, design } from "../build/dist/index.js";
import { launchChromium } from "../test/support/browser.js";
import { serveFolder } from "../test/support/static-site.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Chromium against Node, over all 2^32 inputs";

const SPECS = ["mul/sdlc:width=16,depth=2", "mul/esposito:width=16,steps=2"];

export async function run() {
  const [browser, site] = [await launchChromium(), await serveFolder("build/web")];
  try {
    const page = await browser.newPage();
    await page.goto(`${site.url}licenses.txt`);
    const inPage = async (spec) => {
      const { analyze, design } = await import("/index.js");
      return (await analyze(design(spec), { method: "exhaustive" })).sums.absolute;
    };
    const results = [];
    for (const spec of SPECS) {
      const tasks = {
        node: async () => (await analyze(design(spec), { method: "exhaustive" })).sums.absolute,
        chromium: () => page.evaluate(inPage, spec),
      };
      const { node, chromium } = await race(tasks, { warmUp: false });
      if (node.value !== chromium.value) throw new Error(`Node and Chromium disagree on ${spec}`);
      results.push([spec, node.seconds, chromium.seconds]);
    }
    printTable(
      ["Circuit", "Node (s)", `Chromium ${browser.version().split(".")[0]} (s)`],
      results.map(([spec, ...seconds]) => [`\`${spec}\``, ...seconds.map(figure)]),
    );
    for (const [spec, node, chromium] of results)
      goal(`Chromium's time over Node's, ${spec}`, chromium / node, { most: 1.3 });
  } finally {
    site.close();
    await browser.close();
  }
}
