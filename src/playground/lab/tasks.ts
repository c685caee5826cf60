// All that the page computes. It runs in workers, so the page stays live however long a task takes.
import { analyze, compare, errorMap, errorProfile } from "inexact";
import type { Circuit, Comparison, ErrorMap, Report } from "inexact";
import { cost, type CostReport } from "inexact/cost";
import type { ExportFormat } from "inexact/formats";
import { isNetlist, packFiles } from "../source.js";
import { comparePins } from "./compare-pins.js";
import type { Context } from "./protocol.js";
import { shrink } from "./shrink.js";
import { load, optionsFor, type Subject } from "./subject.js";
import { tryOnImage } from "./try-on-image.js";

export interface Costs {
  readonly report: CostReport;
  readonly baseline?: Pick<Comparison["circuits"][number], "baseline" | "savings">;
}

/** Up to this many input bits, the exact figures come as soon as a sample would. */
const QUICK_BITS = 20;
const PREVIEW_SAMPLES = 2 ** 18;
const MAP_SAMPLES = 2 ** 20;

async function figures(subject: Subject, { signal, show, onProgress }: Context<Report>): Promise<Report> {
  const { circuit } = subject;
  const options = { ...(await optionsFor(subject)), signal };
  const bits = circuit.inputs.reduce((total, { wires }) => total + wires.length, 0);
  if (bits > QUICK_BITS) show(await analyze(circuit, { ...options, method: "sample", samples: PREVIEW_SAMPLES }));
  return analyze(circuit, { ...options, onProgress });
}

async function costs(subject: Subject, { signal }: Context<Costs>): Promise<Costs> {
  const { source, circuit } = subject;
  const { distribution, overflow } = await optionsFor(subject);
  const report = await cost(circuit, { distribution, signal });
  if (!circuit.operation) return { report };
  // Only the savings are wanted, so the errors get the least work that a comparison allows.
  const options = { distribution, overflow, metrics: ["er"], method: "sample", samples: 1024, signal } as const;
  const comparison = await compare(isNetlist(source) ? circuit : circuit.name, options).catch(() => undefined);
  return { report, baseline: comparison?.circuits[0] };
}

async function plots(
  subject: Subject,
  { signal }: Context<never>,
): Promise<{ map: ErrorMap; profile: Report<"er" | "mred"> }> {
  const { distribution, overflow } = await optionsFor(subject);
  return {
    map: await errorMap(subject.circuit, { overflow, samples: MAP_SAMPLES, signal }),
    profile: await errorProfile(subject.circuit, { distribution, overflow, signal }),
  };
}

async function exported({ circuit, format }: { circuit: Circuit; format: ExportFormat }): Promise<Blob> {
  const { exportCircuit } = await import("inexact/formats");
  return new Blob([exportCircuit(circuit, format) as BlobPart]);
}

export const TASKS = { pack: packFiles, load, figures, costs, plots, tryOnImage, comparePins, shrink, exported };

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
