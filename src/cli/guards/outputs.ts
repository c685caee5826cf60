// No command writes over a file that it reads, or writes two things to one file. `--output` and `--checkpoint` are
// known by their names, and any other flag that names a file to write is marked with `writes`.
import type { Command, Option } from "commander";
import { checkWritable, startOf } from "../../node/files.js";
import { claimOutput, claimStandardOutput, watchFiles } from "../../node/overwrites.js";
import { InexactError } from "../../support/errors.js";
import { givenOptions } from "./flags.js";

interface Output {
  /** The paths in the flag's value. By default, the value is one. */
  readonly paths?: (value: never) => readonly string[];
  /** How the files that it writes are named, and how they begin. It replaces no other kind of file. */
  readonly kind?: { readonly name: RegExp; readonly start: RegExp };
}

const OUTPUTS = new WeakMap<Option, Output>();

/** Marks a flag as naming a file to write. */
export function writes(option: Option, output: Output = {}): Option {
  OUTPUTS.set(option, output);
  return option;
}

export function guardOutputs(program: Command): void {
  program.hook("preAction", (_, command) => {
    watchFiles();
    claimStandardOutput();
    for (const option of givenOptions(command)) {
      const [name, flag] = [option.attributeName(), option.long!];
      const value: unknown = command.getOptionValue(name);
      const output = OUTPUTS.get(option) ?? (name === "output" && option.flags.endsWith("<file>") ? {} : undefined);
      if (name === "checkpoint") claimOutput(value as string, flag, { isAlsoRead: true });
      if (!output || (name === "output" && value === "-")) continue;
      for (const path of output.paths?.(value as never) ?? [value as string]) {
        checkWritable(path);
        checkKind(path, flag, output);
        claimOutput(path, flag);
      }
    }
  });
}

/** In `--html a.blif b.blif` the report's name was forgotten, and the first netlist would be lost. */
function checkKind(path: string, flag: string, { kind }: Output): void {
  const start = kind && !kind.name.test(path) ? startOf(path) : "";
  if (start === "" || kind!.start.test(start)) return;
  const advice = [`Is the name of a file missing after ${flag}? If not, remove that one first`];
  throw new InexactError("file", `${flag} would replace ${path}, which holds something else`, { file: path, advice });
}
