// The flags that say which inputs occur, for every command that takes a distribution.
import type { Command } from "commander";
import type { InputOptions, OperandLaws } from "../analysis/inputs/inputs.js";
import type { OperandLaw } from "../analysis/inputs/laws.js";
import { InexactError } from "../support/errors.js";
import { parseInteger } from "../support/parse-integer.js";
import { shareFlag } from "./flag-values.js";

export interface InputFlags {
  readonly operand?: readonly string[];
  readonly mixture?: readonly string[];
}

const LAWS = "7, 0..255, normal:MEAN,SD or bits:P[,P...]";

const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup("Inputs (default: uniform):")
    .option("--operand <[name=]law>", `the law of one operand, or of all: ${LAWS}; repeatable`, repeated)
    .option("--mixture <weight:laws>", "a part of a mixture, as in 70%:a=0..255,b=0..15; repeatable", repeated);
}

export function inputOptions({ operand, mixture }: InputFlags): InputOptions {
  return {
    operands: operand && lawsOf(operand),
    mixture: mixture && mixture.map(partOf),
  };
}

function partOf(text: string): { weight: number; operands: OperandLaws } {
  const [, weight, laws] = /^([^:=]+):(.+)$/.exec(text) ?? [];
  if (laws === undefined)
    throw new InexactError(
      "option",
      `a part of a mixture is a weight and laws, as in 70%:a=0..255,b=0..15; got "${text}"`,
    );
  return { weight: numberOf(weight, text), operands: lawsOf(laws.split(/,(?=[^,=]+=)/)) };
}

function lawsOf(texts: readonly string[]): OperandLaws {
  const laws = new Map<string, OperandLaw>();
  for (const text of texts) {
    const [, name = "*", law] = /^\s*(?:([^=:]+?)\s*=)?\s*(.*)$/s.exec(text)!;
    if (laws.has(name))
      throw new InexactError("option", `${name === "*" ? "every operand" : `operand ${name}`} is given two laws`);
    laws.set(name, lawOf(law));
  }
  return Object.fromEntries(laws);
}

function lawOf(text: string): OperandLaw {
  const [, kind, rest] = /^(normal|bits):(.+)$/s.exec(text) ?? [];
  const items = rest?.split(",");
  if (kind === "bits")
    return { bits: items.length === 1 ? numberOf(rest, text) : items.map((item) => numberOf(item, text)) };
  if (kind === "normal" && items.length === 2)
    return { mean: parseInteger(items[0]) ?? numberOf(items[0], text), sd: numberOf(items[1], text) };

  const ends = text.split("..");
  const [min, max] = ends.map(parseInteger);
  if (ends.length === 1 && min !== undefined) return min;
  if (ends.length === 2 && ends.every((end) => end === "" || parseInteger(end) !== undefined)) return { min, max };
  throw notALaw(text);
}

function numberOf(text: string, whole: string): number {
  try {
    return shareFlag(text);
  } catch {
    throw new InexactError("option", `"${text}" in "${whole}" must be a number`);
  }
}

function notALaw(text: string): InexactError {
  return new InexactError("option", `an operand's law must be like ${LAWS}; got "${text}"`);
}
