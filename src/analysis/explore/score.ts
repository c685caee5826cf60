// The error and the cost of one candidate. All that goes in and out is plain data, so any thread can do it.
import { designWith } from "../../catalog/index.js";
import { operandShapes, type Circuit, type OperandShape } from "../../circuit/circuit.js";
import type { Operation } from "../../circuit/operation.js";
import { NO_COST } from "../../mapping/cycle.js";
import type { RunOptions } from "../../runtime/pool.js";
import { InexactError } from "../../support/errors.js";
import { cost, type CostOptions } from "../cost/cost.js";
import { analyze } from "../error/analyze.js";
import type { Conventions } from "../error/conventions.js";
import type { Metric } from "../error/metrics.js";
import type { Report } from "../error/report.js";
import type { AnalyzeOptions } from "../error/request.js";
import { COST_NAMES } from "./measures.js";
import type { Combination } from "./patterns.js";

export interface Scoring {
  readonly error: AnalyzeOptions;
  readonly cost: CostOptions;
}

/** What a circuit is for. Circuits with the same task share a baseline. */
export interface Task {
  readonly operation: Operation;
  readonly operands: readonly Required<OperandShape>[];
  readonly result: { readonly width: number; readonly signed: boolean };
}

export interface Score extends Pick<Report<Metric>, "method" | "intervals" | "lowerBounds" | "distribution" | "notes"> {
  /** Where `wce` is only a lower bound: a proved upper one, if there is any. */
  readonly wceAtMost?: number;
  readonly circuit: string;
  readonly task: Task;
  readonly conventions: Conventions;
  /** By the measure's name. */
  readonly values: Readonly<Record<string, number>>;
}

export interface Skipped {
  readonly circuit: string;
  /** `inadmissible`: the design has no such form. `failed`: the circuit could not be read or measured. */
  readonly cause: "inadmissible" | "failed";
  readonly reason: string;
}

/** What became of one candidate. It survives JSON, so a run can be saved candidate by candidate. */
export type Outcome = Score | Skipped;

export const isSkipped = (outcome: Outcome): outcome is Skipped => "cause" in outcome;

export function skippedFor(circuit: string, error: unknown): Skipped {
  const cause = error instanceof InexactError && error.code === "spec" ? "inadmissible" : "failed";
  return { circuit, cause, reason: error instanceof Error ? error.message : String(error) };
}

export function circuitOf(source: Combination | Circuit): Circuit {
  if ("netlist" in source) return source;
  const { spec, wanted, cells } = source;
  const circuit = designWith(spec, { cells });
  if (wanted && circuit.operation?.kind !== wanted.kind)
    throw new InexactError("spec", `it is not a plain ${wanted.kind}`);
  if (wanted && circuit.inputs.some(({ signed }) => signed) !== wanted.signed)
    throw new InexactError("spec", `its operands are ${wanted.signed ? "unsigned" : "signed"}`);
  return circuit;
}

export async function score(
  name: string,
  source: Combination | Circuit,
  scoring: Scoring,
  run: RunOptions = {},
): Promise<Outcome> {
  try {
    const circuit = circuitOf(source);
    const report = await analyze(circuit, { ...scoring.error, ...run });
    const costs = circuit.isTable ? undefined : await cost(circuit, { ...scoring.cost, signal: run.signal });
    const { method, intervals, lowerBounds, distribution, conventions, notes } = report;
    return {
      circuit: name,
      task: taskOf(circuit, circuit.operation!),
      values: {
        ...report.metrics,
        ...(costs && Object.fromEntries(COST_NAMES.map((figure) => [figure, costs[figure]]))),
      },
      method,
      ...(report.sampling && { intervals, lowerBounds }),
      ...(lowerBounds?.includes("wce") && ceilingOf(report)),
      distribution,
      conventions,
      notes: costs ? notes : [...notes, NO_COST],
    };
  } catch (error) {
    run.signal?.throwIfAborted();
    return skippedFor(name, error);
  }
}

export function taskOf(circuit: Circuit, operation: Operation): Task {
  const [{ wires, signed }] = circuit.outputs;
  const width = operation.exactBits ?? wires.length - (operation.fractionBits ?? 0);
  return { operation, operands: operandShapes(circuit), result: { width, signed } };
}

/** Past 2^53 it is rounded up, so that it stays a bound. */
function ceilingOf({ wceRange, fractionBits = 0 }: Report<Metric>): Pick<Score, "wceAtMost"> {
  if (wceRange?.atMost === undefined) return {};
  const rounded = Number(wceRange.atMost);
  return { wceAtMost: (rounded < wceRange.atMost ? rounded * (1 + 2 ** -52) : rounded) / 2 ** fractionBits };
}
