import { cost, type CostReport } from "../analysis/cost/cost.js";
import { analyze } from "../analysis/error/analyze.js";
import type { Metric } from "../analysis/error/metrics.js";
import { reportOf, type Report } from "../analysis/error/report.js";
import { requestOf, type AnalyzeOptions } from "../analysis/error/request.js";
import { analyzeWithoutSweep } from "../analysis/error/wide-inputs.js";
import { design } from "../catalog/index.js";
import type { Circuit } from "../circuit/circuit.js";
import type { RunOptions } from "../runtime/pool.js";
import { sum } from "../support/arrays.js";

export interface WorkbenchOptions extends Pick<RunOptions, "threads" | "signal"> {
  /** Samples wherever a sweep would be long. */
  readonly quick?: boolean;
}

export interface Effort {
  readonly name: "full" | "quick" | "glance";
  /** The most input bits that are swept. */
  readonly sweptBits: number;
  /** Past that, the most samples to draw, and the most random bits in all. */
  readonly samples: number;
  readonly drawnBits: number;
  /** The samples from which a paper's standard error is estimated. */
  readonly spreadSamples: number;
  /** The most clock cycles that are simulated gate by gate for a cost. */
  readonly cycles: number;
  /** The most designs of a hardware table that are ranked. */
  readonly ranked: number;
  /** Costs are those of the logic as it is drawn, which saves optimising it. */
  readonly asDrawn?: boolean;
}

/** A `glance` is too rough for a verdict. It lets a test run every row. */
export const EFFORTS = {
  full: {
    name: "full",
    sweptBits: 32,
    samples: 2 ** 23,
    drawnBits: 2 ** 32,
    spreadSamples: 2 ** 17,
    cycles: 2048,
    ranked: Infinity,
  },
  quick: {
    name: "quick",
    sweptBits: 24,
    samples: 2 ** 20,
    drawnBits: 2 ** 28,
    spreadSamples: 2 ** 17,
    cycles: 2048,
    ranked: Infinity,
  },
  glance: {
    name: "glance",
    sweptBits: 20,
    samples: 2 ** 16,
    drawnBits: 2 ** 24,
    spreadSamples: 2 ** 12,
    cycles: 64,
    ranked: 3,
    asDrawn: true,
  },
} satisfies Record<string, Effort>;

/** Does each piece of work once, however many rows use it. */
export class Workbench {
  private readonly results = new Map<string, unknown>();

  constructor(
    readonly options: WorkbenchOptions = {},
    readonly effort: Effort = options.quick ? EFFORTS.quick : EFFORTS.full,
  ) {}

  once<T>(key: unknown, work: () => T): T {
    const text = JSON.stringify(key);
    if (!this.results.has(text)) this.results.set(text, work());
    return this.results.get(text) as T;
  }

  circuit(spec: string): Circuit {
    return this.once(["circuit", spec], () => design(spec));
  }

  cost(circuit: Circuit): Promise<CostReport> {
    return this.once(["cost", circuit.name], () =>
      cost(circuit, { asDrawn: this.effort.asDrawn, signal: this.options.signal }),
    );
  }

  /** A report made earlier serves if it has the metrics. */
  async analyze(circuit: Circuit, { metrics, ...rest }: AnalyzeOptions & Wanted): Promise<Report<Metric>> {
    const reports = this.once(["reports", circuit.name, rest], (): Report<Metric>[] => []);
    const earlier = reports.find((report) => metrics.every((name) => name in report.metrics));
    if (earlier) return earlier;

    const [{ threads, signal }, { effort }] = [this.options, this];
    const bits = sum(circuit.inputs.map(({ wires }) => wires.length));
    const method = bits > effort.sweptBits ? "sample" : "auto";
    const samples = Math.min(effort.samples, Math.floor(effort.drawnBits / bits));
    const options = { method, samples, ...rest, metrics, threads, signal } satisfies AnalyzeOptions;
    const triesClosedForms =
      options.method === "sample" && effort !== EFFORTS.glance && circuit.operation?.kind === "mul";
    const report = await (triesClosedForms ? exactWherePossible : analyze)(circuit, options);
    reports.push(report);
    return report;
  }
}

async function exactWherePossible(circuit: Circuit, options: AnalyzeOptions): Promise<Report<Metric>> {
  const request = requestOf(circuit, options);
  if (!("distribution" in request.inputs)) return analyze(circuit, options);
  return reportOf(request, await analyzeWithoutSweep(request, request.inputs));
}

interface Wanted {
  readonly metrics: readonly Metric[];
}
