import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, onTestFinished, test } from "vitest";
import { NEEDS_CELL_LIBRARY, NEEDS_REDIS, NOT_RUN, SERVER, withStandIns } from "./exceptions.js";
import { commandsOf, PAGES, TUTORIALS } from "./manual.js";
import { useWorkspace } from "./workspace.js";

const APART = [...NOT_RUN.map(([pattern]) => pattern), NEEDS_REDIS, NEEDS_CELL_LIBRARY, SERVER];
const OWN_FILES = {
  // Every fault is tried on every input.
  "docs/faults.md": { "multiplier.v": "module m(input [1:0] a, b, output [3:0] p); assign p = a * b; endmodule" },
};

describe.each(PAGES.filter((page) => !Object.values(TUTORIALS).includes(page) && commandsOf(page).length > 0))(
  "%s",
  (page) => {
    const { run, shell } = useWorkspace(OWN_FILES[page]);
    const commands = commandsOf(page);

    for (const command of commands.filter((command) => !APART.some((pattern) => pattern.test(command))))
      test(command, () => {
        const { status, stderr } = run(withStandIns(command));
        expect(status, stderr).toBe(0);
      });

    for (const command of commands.filter((command) => SERVER.test(command)))
      test(`${command} serves the page at the address that it prints`, async () => {
        const server = spawn(...shell(`exec ${command}`));
        onTestFinished(() => server.kill());
        const [output] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
        const response = await fetch(/http:\/\/127\.0\.0\.1:\d+\//.exec(output)[0]);
        expect(await response.text()).toContain("<title>inexact playground</title>");
      });
  },
);
