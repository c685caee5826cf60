import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LIMITS } from "../formats/limits.js";
import { missingGhdl, type Ghdl, type GhdlResult } from "../formats/vhdl/ghdl.js";
import { sum } from "../support/arrays.js";
import { InexactError } from "../support/errors.js";
import { option, phrase } from "../support/messages.js";
import { fileError } from "./files.js";

/** Runs the installed GHDL in a folder of its own, and ends a run that takes longer than `seconds`. */
export function installedGhdl(seconds?: number): Ghdl {
  return async ({ commands, files }) => {
    const megabytes = sum(Object.values(files).map(({ length }) => length)) / 1e6;
    const limit = seconds ?? Math.round(LIMITS.yosysSeconds + LIMITS.yosysSecondsPerMegabyte * megabytes);
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(tmpdir(), "inexact-"));
      for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
      let result!: GhdlResult;
      for (const command of commands) if (!(result = await run(command, folder, limit)).ok) break;
      return result;
    } catch (cause) {
      throw fileError("write", folder ?? tmpdir(), cause);
    } finally {
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  };
}

function run(command: readonly string[], cwd: string, seconds: number): Promise<GhdlResult> {
  const settings = {
    cwd,
    timeout: 1000 * seconds,
    killSignal: "SIGKILL",
    maxBuffer: 4 * LIMITS.fileBytes - 32,
  } as const;
  return new Promise((resolve, reject) => {
    const child = execFile("ghdl", command, settings, (error, output, messages) => {
      if (error?.code === "ENOENT") reject(missingGhdl(error));
      else if (error?.killed)
        reject(
          new InexactError("limit", `GHDL is past its limit of ${seconds} s; does a loop in the design never end?`, {
            advice: [phrase`(see ${option("yosysTimeout")})`],
          }),
        );
      else resolve({ ok: !error, output, messages });
    });
    child.stdin?.end();
  });
}
