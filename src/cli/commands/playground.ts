import type { AddressInfo } from "node:net";
import { Option, type Command } from "commander";
import { copySite, LOOPBACK, playgroundSite, serveSite } from "../../node/site.js";
import { checkInteger } from "../../support/checks.js";
import { integerFlag } from "../flags/flag-values.js";
import { examples, print, printJson, printNote } from "../output/output.js";

interface Flags {
  readonly port?: number;
  readonly output?: string;
  readonly json?: boolean;
}

const USUAL_PORT = 4242;

export function register(program: Command): void {
  program
    .command("playground")
    .description("serve the web page on this machine, or write it out as a static site")
    .option("--port <n>", `the port; by default ${USUAL_PORT}, or a free one if that is taken`, integerFlag)
    .addOption(new Option("-o, --output <folder>", "write the site to a folder instead").conflicts("port"))
    .option("--json", "print one JSON document")
    .addHelpText("after", examples("playground", "playground -o site"))
    .action(run);
}

async function run({ port, output, json }: Flags): Promise<void> {
  const { site, hasYosys } = await playgroundSite();
  if (!hasYosys) printNote("the page will not read Verilog, which needs Yosys: run `npm install @yowasp/yosys@0.55`");
  if (output !== undefined) {
    await copySite(site, output);
    return json ? printJson({ folder: output, files: site.size }) : print(`Wrote ${site.size} files to ${output}`);
  }
  const server = await (port === undefined
    ? serveSite(site, USUAL_PORT).catch(() => serveSite(site, 0))
    : serveSite(site, checkInteger("--port", port, 0, 65535)));
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  if (json) printJson({ url });
  else print(`The playground is at ${url} (Ctrl-C stops it)`);
}
