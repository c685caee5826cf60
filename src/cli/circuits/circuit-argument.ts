import { existsSync } from "node:fs";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { SignedForm } from "../../blocks/signed-forms.js";
import type { Circuit } from "../../circuit/circuit.js";
import { OPERATORS } from "../../circuit/operation.js";
import { checkReadable } from "../../node/files.js";
import { InexactError } from "../../support/errors.js";
import { parseInteger } from "../../support/parse-integer.js";
import { printNote } from "../output/output.js";
import { readFiles, signedOf, type CircuitFlags } from "./read-files.js";

export type { CircuitFlags };

export function addCircuitFlags(command: Command): Command {
  const options = [
    new Option("--op <operation>", "what the circuit approximates (default: found by probing)").choices(OPERATORS),
    new Option("--signed", "operands and result are in two's complement"),
    new Option("--unsigned", "they are not, as is the default with --op").conflicts("signed"),
    new Option(
      "--signed-by <form>",
      "make a signed multiplier of an unsigned one: magnitude, or ones for one's complement",
    )
      .choices(["magnitude", "ones"] satisfies SignedForm[])
      .conflicts("unsigned"),
    new Option("--signed-operands <ports>", "only these operands are signed, as in an unsigned-by-signed multiplier")
      .argParser(items)
      .conflicts(["signed", "unsigned", "signedBy"]),
    new Option("--top <name>", "the top module"),
    new Option("--param <name=value>", "set a parameter or a generic of the top module (repeatable)").argParser(
      settings(String),
    ),
    new Option("--define <name[=value]>", "define a Verilog macro (repeatable)").argParser(settings(String, "1")),
    new Option("--include <folder>", "look for included files and missing modules there too (repeatable)").argParser(
      (folder, earlier: string[] = []) => [...earlier, folder],
    ),
    new Option("--liberty <file>", "a cell library, for a mapped netlist and for costs (repeatable)").argParser(
      (file, earlier: string[] = []) => [...earlier, file],
    ),
    new Option("--operands <ports>", "the inputs that are the operands, in order: a,b,cin").argParser(items),
    new Option("--result <ports>", "the outputs that make the result, high part first: cout,sum").argParser(items),
    new Option("--widths <bits>", "cut unnamed input bits into operands: 8,4").argParser((text) =>
      items(text).map(count),
    ),
    new Option(
      "--result-shift <bits>",
      "low bits that the result leaves out; if negative, its fraction bits",
    ).argParser(count),
    new Option("--set <input=value>", "hold an input at a value (repeatable)").argParser(settings(integer)),
    new Option("--latency <edges>", "when to read a clocked design's result (default: a pipeline's depth)").argParser(
      count,
    ),
    new Option("--start <input>", "the input that gets a pulse in the first cycle (default: found by its name)"),
    new Option("--done <output>", "read the result when this is 1, or 0 for !busy (default: found by its name)"),
    new Option("--reset <input>", "the reset of a clocked design (default: found by its use or its name)"),
    new Option("--float <format>", "it multiplies floating-point numbers: binary32, binary16, bfloat16, e5m2, …"),
    new Option(
      "--yosys-timeout <seconds>",
      "how long reading Verilog or VHDL may take (default: 45, and 60 more a megabyte)",
    ).argParser(count),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading files:"));
  // A library that is not there is a mistake, whether or not this run comes to need it.
  return command.hook("preAction", () => {
    for (const path of [(command.getOptionValue("liberty") as string | undefined) ?? []].flat()) checkReadable(path);
  });
}

/** The circuit that a spec string or some files name. With `needsOperation`, one that is not given is worked out. */
export async function loadCircuit(
  names: readonly string[],
  flags: CircuitFlags,
  { needsOperation, keepCells }: { needsOperation: boolean; keepCells?: boolean },
): Promise<Circuit> {
  if (keepCells && !names.some(isSpec))
    throw new InexactError("option", `--keep-cells is for a spec, such as mul/compressor:cell=${names[0]}`);
  if (!names.some(isSpec)) return readFiles(names, flags, { needsOperation, onNote: printNote });
  if (names.length > 1)
    throw new InexactError("option", `give one spec string, or the files of one design; got ${names.join(" ")}`);
  const [{ designWith }, { readCells, withSignedForm }] = await Promise.all([
    import("../../catalog/index.js"),
    import("./spec-flags.js"),
  ]);
  const circuit = designWith(withSignedForm(names[0], flags.signedBy), {
    cells: await readCells(names, flags),
    keepCells,
  });
  const problem = disagreement(circuit, flags);
  if (problem !== undefined) printNote(problem);
  return circuit;
}

/** In words, if the flags say otherwise of a design than the catalogue does. */
export function disagreement(circuit: Circuit, flags: CircuitFlags): string | undefined {
  const signed = signedOf(flags);
  const isSigned = circuit.inputs.some((port) => port.signed);
  if (!(flags.op && flags.op !== circuit.operation?.kind) && (signed ?? isSigned) === isSigned) return undefined;
  const hint = signed && !isSigned && circuit.operation?.kind === "mul" ? ": add signed=1 to the spec" : "";
  return `--op and --signed are for files; ${circuit.name} is taken as the catalogue defines it${hint}`;
}

/** A spec is `kind/name` with any parameters. What exists on disk, or has an extension, is a path. */
export function isSpec(name: string): boolean {
  return /^\s*[\w-]+(\/[\w-]*)?\s*(:(?![\\/])|$)/.test(name) && !existsSync(name);
}

const items = (text: string): string[] =>
  text
    .replace(/^\{|\}$/g, "")
    .split(",")
    .map((item) => item.trim());
const count = (text: string): number => Number(integer(text));

function integer(text: string): bigint {
  const value = parseInteger(text);
  if (value === undefined) throw new InvalidArgumentError(`"${text}" is not an integer.`);
  return value;
}

/** Parses `N=8` or `N=8,K=2`, and adds to what earlier uses of the flag gave. */
function settings<Value>(parse: (text: string) => Value, fallback?: string) {
  return (text: string, earlier: Record<string, Value> = {}): Record<string, Value> => {
    const pairs = text.split(/,(?=[^,=]+=)/).map((item) => {
      const [, name, value = fallback] = /^([^=]+)(?:=(.+))?$/s.exec(item) ?? [];
      if (name === undefined || value === undefined) throw new InvalidArgumentError("Write it as name=value.");
      return [name.trim(), parse(value.trim())] as const;
    });
    const all = [...Object.entries(earlier), ...pairs];
    const clash = all.find(([name, value]) => all.some((other) => other[0] === name && other[1] !== value));
    if (clash) throw new InvalidArgumentError(`${clash[0]} is given two values.`);
    return Object.fromEntries(all);
  };
}
