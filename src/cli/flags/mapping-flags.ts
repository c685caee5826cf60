// How a circuit becomes cells, for every command that prices one.
import { Option, type Command } from "commander";
import type { SourceFile } from "../../formats/source.js";
import { voltageNotes, type CellLibrary } from "../../mapping/libraries/library.js";
import { InexactError } from "../../support/errors.js";
import type { CircuitFlags } from "../circuits/circuit-argument.js";
import { printNote } from "../output/output.js";

export interface MappingFlags extends Pick<CircuitFlags, "liberty"> {
  readonly asDrawn?: boolean;
  readonly dontUse?: readonly string[];
}

/** `--liberty` itself is among the flags that read circuits, since it also defines the cells of a mapped netlist. */
export function addMappingFlags(command: Command, heading: string): Command {
  const options = [new Option("--as-drawn", "price the logic as it is drawn, without optimising it"), dontUseOption()];
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}

export function dontUseOption(): Option {
  return new Option(
    "--dont-use <cells>",
    "with --liberty: cells to leave out, such as 'FAX1,*lpflow*' (repeatable)",
  ).argParser((text, earlier: string[] = []) => [...earlier, ...text.split(",").map((name) => name.trim())]);
}

export async function libertyFiles({ liberty = [] }: MappingFlags): Promise<SourceFile[]> {
  const { readSource } = await import("../../node/files.js");
  return [liberty].flat().map((path) => readSource(path));
}

export async function mappingOptions(
  flags: MappingFlags,
): Promise<{ asDrawn?: boolean; liberty: CellLibrary | undefined }> {
  const { asDrawn, dontUse, liberty } = flags;
  if (liberty === undefined && dontUse) throw new InexactError("option", "--dont-use needs --liberty");
  if (liberty === undefined) return { asDrawn, liberty };
  const { readLiberty } = await import("../../mapping/libraries/liberty.js");
  const library = readLiberty(await libertyFiles(flags), { dontUse });
  voltageNotes(library).forEach(printNote);
  return { asDrawn, liberty: library };
}
