// All that the page computes. It runs in workers, so the page stays live however long a task takes.
import { analyze, compare, design, errorMap, errorProfile } from "inexact";
import type { Circuit, Comparison, ErrorMap, Outcome, Report } from "inexact";
import { dotDiagram } from "inexact/blocks";
import { cost, type CostReport } from "inexact/cost";
import type { ExportFormat } from "inexact/formats";
import { isNetlist, labelOf, packNetlist, unpackNetlist } from "../source.js";
import type { Context } from "./protocol.js";
import { tryOnImage } from "./try-on-image.js";

export interface Loaded {
  readonly source: string;
  readonly circuit: Circuit;
  readonly hasDotDiagram: boolean;
  /** What was guessed in reading a netlist. */
  readonly notes: readonly string[];
}

export interface Costs {
  readonly report: CostReport;
  readonly baseline?: Pick<Comparison["circuits"][number], "baseline" | "savings">;
}

/** Up to this many input bits, the exact figures come as soon as a sample would. */
const QUICK_BITS = 20;
const PREVIEW_SAMPLES = 2 ** 18;
const MAP_SAMPLES = 2 ** 20;

async function load(source: string): Promise<Loaded> {
  const notes: string[] = [];
  const circuit = isNetlist(source) ? await read(source, (note) => notes.push(note)) : design(source);
  return { source, circuit, hasDotDiagram: Boolean(dotDiagram(circuit)), notes };
}

async function read(source: string, onNote: (note: string) => void): Promise<Circuit> {
  const { parseCircuit } = await import("inexact/formats");
  const { files, options } = unpackNetlist(source);
  return parseCircuit(files, { ...options, needsOperation: true, onNote });
}

async function figures({ circuit }: Loaded, { signal, show, onProgress }: Context<Report>): Promise<Report> {
  const bits = circuit.inputs.reduce((total, { wires }) => total + wires.length, 0);
  if (bits > QUICK_BITS) show(await analyze(circuit, { method: "sample", samples: PREVIEW_SAMPLES, signal }));
  return analyze(circuit, { signal, onProgress });
}

async function costs({ source, circuit }: Loaded, { signal }: Context<Costs>): Promise<Costs> {
  const report = await cost(circuit, { signal });
  if (!circuit.operation) return { report };
  // Only the savings are wanted, so the errors get the least work that a comparison allows.
  const options = { metrics: ["er"], method: "sample", samples: 1024, signal } as const;
  const comparison = await compare(isNetlist(source) ? circuit : circuit.name, options).catch(() => undefined);
  return { report, baseline: comparison?.circuits[0] };
}

async function plots(
  { circuit }: Loaded,
  { signal }: Context<never>,
): Promise<{ map: ErrorMap; profile: Report<"er" | "mred"> }> {
  return {
    map: await errorMap(circuit, { samples: MAP_SAMPLES, signal }),
    profile: await errorProfile(circuit, { signal }),
  };
}

const pinned = new Map<string, string | Circuit>();
const finished: Outcome[] = [];

/** `names` are those of the pins in the comparison. A new pin costs one more analysis, and not all of them again. */
async function comparison(
  pins: readonly string[],
  { signal, onProgress }: Context<never>,
): Promise<{ ranked: Comparison; names: Record<string, string> }> {
  const nameOf = (entry: string | Circuit): string => (typeof entry === "string" ? entry : entry.name);
  for (const pin of pins.filter((pin) => !pinned.has(pin))) {
    const { circuit } = await load(pin);
    const taken = new Set([...pinned.values()].map(nameOf));
    let name = labelOf(pin);
    for (let copy = 2; taken.has(name); copy++) name = `${labelOf(pin)} (${copy})`;
    pinned.set(pin, isNetlist(pin) ? { ...circuit, name } : circuit.name);
  }
  const ranked = await compare(
    pins.map((pin) => pinned.get(pin)!),
    { finished: [...finished], onOutcome: (outcome) => void finished.push(outcome), signal, onProgress },
  );
  return { ranked, names: Object.fromEntries(pins.map((pin) => [pin, nameOf(pinned.get(pin)!)])) };
}

async function exported({ circuit, format }: { circuit: Circuit; format: ExportFormat }): Promise<Blob> {
  const { exportCircuit } = await import("inexact/formats");
  return new Blob([exportCircuit(circuit, format) as BlobPart]);
}

export const TASKS = { pack: packNetlist, load, figures, costs, plots, tryOnImage, comparison, exported };

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
