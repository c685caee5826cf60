import { cost, type CostReport } from "../analysis/cost/cost.js";
import { analyze } from "../analysis/error/analyze.js";
import type { Metric } from "../analysis/error/metrics.js";
import type { Report } from "../analysis/error/report.js";
import type { AnalyzeOptions } from "../analysis/error/request.js";
import { design } from "../catalog/index.js";
import type { Circuit } from "../circuit/circuit.js";
import type { RunOptions } from "../runtime/pool.js";
import { sum } from "../support/arrays.js";

export interface WorkbenchOptions extends Pick<RunOptions, "threads" | "signal"> {
  /** Samples wherever a sweep would be long. */
  readonly quick?: boolean;
}

/** The most input bits that are swept; past that, the most samples to draw, and the most random bits in all. */
const EFFORT = {
  full: { sweptBits: 32, samples: 2 ** 23, drawnBits: 2 ** 32 },
  quick: { sweptBits: 24, samples: 2 ** 20, drawnBits: 2 ** 28 },
};

/** Does each piece of work once, however many rows use it. */
export class Workbench {
  private readonly results = new Map<string, unknown>();

  constructor(readonly options: WorkbenchOptions = {}) {}

  once<T>(key: unknown, work: () => T): T {
    const text = JSON.stringify(key);
    if (!this.results.has(text)) this.results.set(text, work());
    return this.results.get(text) as T;
  }

  circuit(spec: string): Circuit {
    return this.once(["circuit", spec], () => design(spec));
  }

  cost(circuit: Circuit): Promise<CostReport> {
    return this.once(["cost", circuit.name], () => cost(circuit, { signal: this.options.signal }));
  }

  /** A report made earlier serves if it has the metrics. */
  async analyze(circuit: Circuit, { metrics, ...rest }: AnalyzeOptions & Wanted): Promise<Report<Metric>> {
    const reports = this.once(["reports", circuit.name, rest], (): Report<Metric>[] => []);
    const earlier = reports.find((report) => metrics.every((name) => name in report.metrics));
    if (earlier) return earlier;

    const { threads, signal, quick } = this.options;
    const effort = quick ? EFFORT.quick : EFFORT.full;
    const bits = sum(circuit.inputs.map(({ wires }) => wires.length));
    const method = bits > effort.sweptBits ? "sample" : "auto";
    const samples = Math.min(effort.samples, Math.floor(effort.drawnBits / bits));
    const report = await analyze(circuit, { method, samples, ...rest, metrics, threads, signal });
    reports.push(report);
    return report;
  }
}

interface Wanted {
  readonly metrics: readonly Metric[];
}
