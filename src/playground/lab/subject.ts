import { describeSpec, design, InexactError } from "inexact";
import type { AnalyzeOptions, Circuit, OperandLaw, Port } from "inexact";
import { dotDiagram } from "inexact/blocks";
import { LAW_KINDS, lawOf } from "../laws.js";
import { isNetlist, unpackFiles } from "../source.js";
import type { Inputs } from "../state.js";
import { readNetlist } from "./read.js";

export interface Loaded {
  readonly source: string;
  readonly circuit: Circuit;
  readonly hasDotDiagram: boolean;
  /** What was guessed in reading a netlist. */
  readonly notes: readonly string[];
}

/** A circuit with the inputs to try it on. */
export interface Subject extends Loaded, Inputs {}

export async function load(source: string): Promise<Loaded> {
  const { circuit, notes } = isNetlist(source) ? await readNetlist(source) : { circuit: design(source), notes: [] };
  return { source, circuit, hasDotDiagram: Boolean(dotDiagram(circuit)), notes };
}

export async function optionsFor(subject: Subject): Promise<Pick<AnalyzeOptions, "distribution" | "overflow">> {
  const { source, circuit, laws } = subject;
  const wraps = !isNetlist(source) && describeSpec(circuit.name)?.values.out === "wrap";
  const overflow = (subject.overflow || (wraps ? "wrap" : undefined)) as AnalyzeOptions["overflow"];
  // A law for all operands is not meant for a carry beside them.
  const isWord = ({ wires }: Port): boolean =>
    wires.length > 1 || circuit.inputs.every((port) => port.wires.length === 1);
  const distribution = await Promise.all(
    circuit.inputs.map((port) =>
      parseLaw(Object.hasOwn(laws, port.name) ? laws[port.name] : isWord(port) ? (laws["*"] ?? "") : "", port),
    ),
  );
  return { overflow, ...(distribution.some((law) => law !== undefined) && { distribution }) };
}

async function parseLaw(text: string, { name, wires, signed }: Port): Promise<OperandLaw | undefined> {
  const { kind, values } = lawOf(text);
  const checked = (at: number, pattern: RegExp, wanted: string): string => {
    if (pattern.test(values[at] ?? "")) return values[at];
    const label = (LAW_KINDS[kind] as readonly string[])[at + 1];
    throw new InexactError("option", `“${label}” of operand ${name} must be ${wanted}; got "${values[at] ?? ""}"`);
  };
  const integer = (at: number): bigint => BigInt(checked(at, /^(-?\d+|0x[\da-f]+)$/i, "a whole number"));
  const number = (at: number): number => Number(checked(at, /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i, "a number"));
  if (kind === "fixed") return integer(0);
  if (kind === "range") return { min: values[0] ? integer(0) : undefined, max: values[1] ? integer(1) : undefined };
  if (kind === "normal") return { mean: /^-?\d+$/.test(values[0]) ? integer(0) : number(0), sd: number(1) };
  if (kind === "bits") return { bits: number(0) };
  if (kind === "" || !values[0]) return undefined;
  const { parseHistogram } = await import("inexact/formats");
  const [file] = await unpackFiles(values[0]);
  return { histogram: await parseHistogram(file, { name, width: wires.length, signed }) };
}
