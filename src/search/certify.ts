// The last word on a circuit. It uses the engine alone, and nothing that the search has worked out.
import { analyze } from "../analysis/error/analyze.js";
import { chooseMetrics, type Metric } from "../analysis/error/metrics.js";
import type { Report } from "../analysis/error/report.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import { ZERO } from "../circuit/netlist.js";
import type { RunOptions } from "../runtime/pool.js";
import { pick } from "../support/objects.js";
import { inputNumber } from "./guards.js";
import { isGoal, meets, type Bound } from "./limits.js";
import type { Problem } from "./problem.js";

/** What is known of one bound. */
export interface BoundVerdict {
  /** As it was written. */
  readonly bound: string;
  /** `estimated`: no proof could be had, and the samples' 95% interval, or the largest error found, is within it. */
  readonly verdict: "proved" | "estimated";
  readonly value: number;
  readonly interval?: readonly [low: number, high: number];
}

export interface Certificate {
  readonly report: Report<Metric>;
  /** Absent if the circuit breaks a bound, or may well do so. */
  readonly verdicts?: readonly BoundVerdict[];
  /** An input that shows a broken bound, where one can. */
  readonly witness?: bigint;
}

/** The metrics of a report that names none, and any other that is bounded. */
export function metricsOf({ bounds }: Problem): Metric[] {
  return chooseMetrics([
    ...chooseMetrics(undefined),
    ...bounds.map(({ measure }) => measure).filter((measure) => !isGoal(measure)),
  ]);
}

export async function certify(
  circuit: Circuit,
  problem: Problem,
  run: RunOptions,
  metrics = metricsOf(problem),
): Promise<Certificate> {
  const report = await analyze(circuit, { ...problem.error, metrics, ...run });
  const verdicts: BoundVerdict[] = [];
  for (const bound of problem.bounds.filter(({ measure }) => !isGoal(measure))) {
    const verdict = verdictOn(bound, report);
    if (!verdict) return { report };
    verdicts.push(verdict);
  }
  for (const { bound, alarm, operandsOf } of alarmsOf(circuit, problem)) {
    const silent = buildCircuit({ inputs: operandShapes(alarm) }, () => [ZERO]);
    const { worst, method } = await analyze(alarm, {
      against: silent,
      metrics: ["er"],
      ...pick(run, ["threads", "signal"]),
    });
    if (worst) return { report, witness: inputNumber(problem.comparison, operandsOf(worst.operands)) };
    verdicts.push({ bound, verdict: method === "sampled" ? "estimated" : "proved", value: 0 });
  }
  return { report, verdicts };
}

function verdictOn(bound: Bound, { metrics, intervals, lowerBounds }: Report<Metric>): BoundVerdict | undefined {
  const metric = bound.measure as Metric;
  const [value, interval] = [metrics[metric], intervals?.[metric]];
  if (![value, ...(interval ?? [])].every((figure) => meets(bound, figure))) return undefined;
  const isEstimate = interval !== undefined || lowerBounds?.includes(metric);
  return { bound: bound.text, verdict: isEstimate ? "estimated" : "proved", value, ...(interval && { interval }) };
}

/** A circuit whose one output must never be 1, and how its operands become the design's. */
interface Alarm {
  readonly bound: string;
  readonly alarm: Circuit;
  readonly operandsOf: (own: readonly bigint[]) => readonly bigint[];
}

/** What must hold on every input, whether or not it can occur: zero gives zero, and the other ports stay as they are. */
function alarmsOf(circuit: Circuit, { start, reference, tolerance }: Problem): Alarm[] {
  const inputs = operandShapes(circuit);
  const bitsOf = ({ outputs }: Circuit): number[] => outputs.flatMap(({ wires }) => wires);
  const alarms = tolerance.zeroOperands.map((zero): Alarm => {
    // The operand stays as one idle bit, so that there is always an input.
    const alarm = buildCircuit(
      { inputs: inputs.with(zero, { ...inputs[zero], width: 1, signed: false }) },
      (net, ...operands) => {
        const wires = operands.with(zero, net.constant(0, inputs[zero].width)).flat();
        const [copied, known] = [net.copy(circuit.netlist, wires), net.copy(reference.netlist, wires)];
        return [net.and(known[reference.counted], net.or(...circuit.outputs[0].wires.map((wire) => copied[wire])))];
      },
    );
    return { bound: `${inputs[zero].name} = 0 gives 0`, alarm, operandsOf: (own) => own.with(zero, 0n) };
  });
  if (reference.resultBits === reference.expected.length) return alarms;
  const alarm = buildCircuit({ inputs }, (net, ...operands) => {
    const [ours, theirs] = [circuit, start].map((some) => {
      const copied = net.copy(some.netlist, operands.flat());
      return bitsOf(some)
        .slice(reference.resultBits)
        .map((wire) => copied[wire]);
    });
    return [net.or(...ours.map((wire, bit) => net.xor(wire, theirs[bit])))];
  });
  const names = start.outputs.slice(1).map(({ name }) => name);
  return [...alarms, { bound: `${names.join(", ")} unchanged`, alarm, operandsOf: (own) => own }];
}
