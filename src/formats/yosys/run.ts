import type { Command } from "@yowasp/yosys";
import { configuration } from "../../support/configuration.js";
import { InexactError } from "../../support/errors.js";

/** Yosys sees only `files`. Their names and the script are ours: no text of a user's goes into either. */
export interface YosysJob {
  readonly script: string;
  readonly files: Readonly<Record<string, string>>;
  /** Whether the log goes to `output` too, for passes that report there. */
  readonly verbose?: boolean;
  /** What is left of the caller's own time limit. If it runs out, the result says so. */
  readonly seconds?: number;
}

export interface YosysResult {
  readonly ok: boolean;
  /** Standard output: where a `write_` pass without a file name writes. */
  readonly output: string;
  /** Warnings and errors. */
  readonly messages: string;
  readonly milliseconds?: number;
  readonly isLate?: boolean;
}

export type Yosys = (job: YosysJob) => Promise<YosysResult>;

export function missingYosys(cause: unknown): InexactError {
  const place = configuration.yosysUrl ?? "the yosysUrl that you give to configure";
  const forPages = globalThis.process?.versions?.node
    ? ""
    : `, and serve its folder gen so that bundle.js is at ${place}`;
  const message = `reading Verilog needs Yosys: run \`npm install @yowasp/yosys@0.55\`${forPages}`;
  return new InexactError("dependency", message, { cause });
}

/** Runs Yosys in this thread, where nothing can limit its time. */
export const yosysInThread: Yosys = async (job) => {
  // Bundlers must leave Yosys alone: it may not be installed, and its 40 MB are files that it fetches itself.
  const location = configuration.yosysUrl ?? "@yowasp/yosys";
  const { runYosys } = (await import(/* webpackIgnore: true */ /* @vite-ignore */ location).catch((cause: unknown) => {
    throw missingYosys(cause);
  })) as { runYosys: Command };
  await Promise.resolve(runYosys()).catch((cause: unknown) => {
    throw missingYosys(cause);
  });
  return execute(runYosys, job);
};

/** One run of a loaded Yosys. It refers to nothing outside itself, so that its source can go to another process. */
export function execute(runYosys: Command, { script, files, verbose }: YosysJob): YosysResult {
  const output: string[] = [];
  const messages: string[] = [];
  const into = (pieces: string[]) => {
    const decoder = new TextDecoder();
    return (bytes: Uint8Array | null) => void (bytes && pieces.push(decoder.decode(bytes, { stream: true })));
  };
  const start = Date.now();
  let ok = true;
  try {
    const options = { stdout: into(output), stderr: into(messages), synchronously: true, decodeASCII: false };
    void runYosys([verbose ? "-Q" : "-q", "-p", script], files, options);
  } catch (error) {
    ok = false;
    messages.push(`\n${(error as Error).message}`);
  }
  return { ok, output: output.join(""), messages: messages.join(""), milliseconds: Date.now() - start };
}
