// The last word on a circuit. It uses the engine alone, and nothing that the search has worked out.
import { check } from "../analysis/bounds/check.js";
import { analyze } from "../analysis/error/analyze.js";
import { chooseMetrics, type Metric } from "../analysis/error/metrics.js";
import type { Report } from "../analysis/error/report.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import { ZERO } from "../circuit/netlist.js";
import type { RunOptions } from "../runtime/pool.js";
import { inputNumber } from "./guards.js";
import { isGoal, meets } from "./limits.js";
import type { Problem } from "./problem.js";

/** What is known of one bound. */
export interface BoundVerdict {
  /** As it was written. */
  readonly bound: string;
  /**
   * `estimated`: no proof could be had, and the samples' 95% interval, or the largest error found, is within it.
   * `priced`: a bound on a cost, which is met in the cost model.
   */
  readonly verdict: "proved" | "estimated" | "priced";
  /** Of the measure, as the report on the errors or the costs gives it. A promise such as `a = 0 gives 0` has none. */
  readonly value?: number;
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

/** The figures come from `analyze`. Where those are estimates, `check` tries for a proof, unless `method` asks for samples. */
export async function certify(
  circuit: Circuit,
  problem: Problem,
  {
    metrics = metricsOf(problem),
    method,
    ...run
  }: RunOptions & { readonly metrics?: Metric[]; readonly method?: "sample" },
): Promise<Certificate> {
  const report = await analyze(circuit, { ...problem.error, metrics, method, ...run });
  const bounds = problem.bounds.filter(({ measure }) => !isGoal(measure));
  const estimated = bounds.filter(({ measure }) => report.sampling?.estimated.includes(measure as Metric));
  const isTried =
    estimated.length > 0 && !method && bounds.every((bound) => meets(bound, report.metrics[bound.measure as Metric]));
  const proof = isTried
    ? await check(circuit, { ...problem.error, where: estimated.map(({ text }) => text), ...run })
    : undefined;
  if (proof?.verdict === "violated")
    return { report, witness: proof.counterexample && inputNumber(problem.comparison, proof.counterexample.operands) };

  const verdicts: BoundVerdict[] = [];
  for (const bound of bounds) {
    const metric = bound.measure as Metric;
    const [value, interval] = [report.metrics[metric], report.intervals?.[metric]];
    const isProved = proof?.bounds[estimated.indexOf(bound)]?.verdict === "proved";
    if (!isProved && ![value, ...(interval ?? [])].every((figure) => meets(bound, figure))) return { report };
    const verdict = isProved || !estimated.includes(bound) ? "proved" : "estimated";
    verdicts.push({ bound: bound.text, verdict, value, ...(interval && { interval }) });
  }
  for (const { bound, alarm, operandsOf } of alarmsOf(circuit, problem)) {
    const silent = buildCircuit({ inputs: operandShapes(alarm) }, () => [ZERO]);
    const { verdict, counterexample } = await check(alarm, { against: silent, ...run });
    if (counterexample)
      return { report, witness: inputNumber(problem.comparison, operandsOf(counterexample.operands)) };
    if (verdict === "violated") return { report };
    verdicts.push({ bound, verdict: verdict === "proved" ? "proved" : "estimated" });
  }
  return { report, verdicts };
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
