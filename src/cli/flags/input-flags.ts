// The flags that say which inputs occur, for every command that takes a distribution or a trace.
import { Option, type Command } from "commander";
import { checkOperandNames, type InputOptions, type OperandLaws } from "../../analysis/inputs/inputs.js";
import type { OperandLaw } from "../../analysis/inputs/laws.js";
import { operandShapes, type Circuit, type OperandShape } from "../../circuit/circuit.js";
import type { SheetOptions } from "../../formats/csv/numbers.js";
import { InexactError } from "../../support/errors.js";
import { parseInteger } from "../../support/parse-integer.js";
import { untilInterrupted } from "../runs/long-run.js";
import { listFlag, shareFlag } from "./flag-values.js";
import { floatLawOf } from "./float-laws.js";
import { printNote } from "../output/output.js";

export interface InputFlags {
  readonly distribution?: readonly string[];
  readonly mixture?: readonly string[];
  readonly inputs?: string;
  readonly columns?: SheetOptions["columns"];
  readonly radix?: string;
}

/** What reading a law takes. */
interface Context {
  readonly ports: readonly OperandShape[];
  readonly sheet: SheetOptions;
}

const LAWS = "7, 0..255, normal:MEAN,SD, bits:P[,P...] or histogram:FILE";
const PART = "70%:a=0..255,b=0..15";

const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];
const column = (text: string): string | number => (/^\s*\d+\s*$/.test(text) ? Number(text) : text.trim());
const readers = (): Promise<typeof import("../../node/read-sheets.js")> => import("../../node/read-sheets.js");

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup("Inputs (default: uniform):")
    .option("--distribution <[operand=]law>", `of one operand, or of all: ${LAWS} (repeatable)`, repeated)
    .option("--mixture <weight:laws>", `a part of a mixture, as in ${PART} (repeatable)`, repeated)
    .option("--inputs <file>", "a trace, with the operands of one input on each line; - for standard input")
    .option("--columns <list>", "the columns of a trace or a histogram to take, by heading or from 1", listFlag(column))
    .addOption(
      new Option("--radix <base>", "of the numbers in such a file that have no prefix").choices(["2", "10", "16"]),
    );
}

/** Tells of the flags for sampling, after a run that by its `method` drew no samples. */
export function noteUnsampled(
  flags: { readonly samples?: number; readonly precision?: number; readonly seed?: number },
  method: string,
): void {
  const given = (["samples", "precision", "seed"] as const).filter((name) => flags[name] !== undefined);
  if (method !== "sampled" && given.length > 0)
    printNote(`${given.map((name) => `--${name}`).join(", ")} had no effect, since no samples were drawn`);
}

/** The operands that the flags give laws by name. */
export function namedOperands({ distribution = [], mixture = [] }: InputFlags): string[] {
  const texts = [...distribution, ...mixture.map((part) => part.slice(part.indexOf(":") + 1))];
  return lawTexts(texts).flatMap(([name]) => (name === "*" ? [] : name));
}

export async function inputOptions(flags: InputFlags, circuit: Circuit): Promise<InputOptions> {
  const { distribution, mixture, inputs, columns, radix } = flags;
  const hasFile = inputs !== undefined || [distribution, mixture].join().includes("histogram:");
  if (!hasFile && (columns ?? radix) !== undefined)
    throw new InexactError("option", "--columns and --radix are for a trace or a histogram, and none is given");
  const ports = operandShapes(circuit);
  const sheet = {
    columns,
    radix: radix === undefined ? undefined : (Number(radix) as 2 | 10 | 16),
    float: circuit.float,
    onNote: printNote,
  };
  return {
    distribution: distribution && (await lawsOf(distribution, { ports, sheet })),
    mixture: mixture && (await Promise.all(mixture.map((part) => partOf(part, { ports, sheet })))),
    inputs: inputs === undefined ? undefined : untilInterrupted((await readers()).readTrace(inputs, ports, sheet)),
  };
}

async function partOf(text: string, context: Context): Promise<{ weight: number; distribution: OperandLaws }> {
  const [, weight, laws] = /^([^:=]+):(.+)$/.exec(text) ?? [];
  if (laws === undefined)
    throw new InexactError("option", `a part of a mixture is a weight and laws, as in ${PART}; got "${text}"`);
  return { weight: numberOf(weight, text), distribution: await lawsOf([laws], context) };
}

/** A text may hold several laws, with commas between. One that names no operand is for `*`. */
function lawTexts(texts: readonly string[]): [name: string, law: string][] {
  return texts
    .flatMap((list) => list.split(/,(?=[^,=:/]+=)/))
    .map((text) => {
      const [, name = "*", law] = /^\s*(?:([^=:]+?)\s*=)?\s*(.*)$/s.exec(text)!;
      return [name, law];
    });
}

async function lawsOf(texts: readonly string[], { ports, sheet }: Context): Promise<OperandLaws> {
  const given = new Map<string, string>();
  for (const [name, law] of lawTexts(texts)) {
    if (given.has(name))
      throw new InexactError("option", `${name === "*" ? "every operand" : `operand ${name}`} is given two laws`);
    given.set(name, law);
  }
  checkOperandNames(ports, [...given.keys()]);
  if (given.has("*") && given.size > ports.length)
    printNote(`every operand has a law of its own, so ${given.get("*")} is not used`);
  const laws: (OperandLaw | undefined)[] = [];
  for (const port of ports) {
    const text = given.get(port.name) ?? given.get("*");
    const [, file] = /^histogram:(.+)$/s.exec(text ?? "") ?? [];
    if (file) laws.push({ histogram: await (await readers()).readHistogram(file, port, sheet) });
    else if (sheet.float && text !== undefined && !text.startsWith("bits:")) laws.push(floatLawOf(sheet.float, text));
    else laws.push(text === undefined ? undefined : lawOf(text));
  }
  return laws;
}

function lawOf(text: string): OperandLaw {
  const [, kind, rest] = /^(normal|bits):(.+)$/s.exec(text) ?? [];
  const numbers = rest?.split(",").map((item) => numberOf(item, text));
  if (kind === "bits") return { bits: numbers.length === 1 ? numbers[0] : numbers };
  if (kind === "normal" && numbers.length === 2)
    return { mean: parseInteger(rest.split(",")[0]) ?? numbers[0], sd: numbers[1] };

  const ends = text.split("..");
  const [min, max] = ends.map(parseInteger);
  if (ends.length === 1 && min !== undefined) return min;
  if (ends.length === 2 && ends.every((end) => end === "" || parseInteger(end) !== undefined)) return { min, max };
  throw new InexactError("option", `an operand's law must be like ${LAWS}; got "${text}"`);
}

function numberOf(text: string, whole: string): number {
  try {
    return shareFlag(text);
  } catch {
    throw new InexactError("option", `"${text}" in "${whole}" must be a number`);
  }
}
