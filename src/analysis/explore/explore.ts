import { checkFlags, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { candidatesOf, type CircuitSource } from "./candidates.js";
import { COMPARE_OPTIONS, survey, type ComparedCircuit, type CompareOptions, type Comparison } from "./compare.js";
import { estimatedIn, parseConstraint, verdictOf, type Constraint, type Verdict } from "./constraints.js";
import { listOf, type Measure } from "./measures.js";
import { inBothOrders } from "./orders.js";
import { byCoordinates, paretoFront } from "./pareto.js";
import { scoreAll } from "./run.js";
import { selectMeasures } from "./selection.js";

/** The options of `explore`. */
export interface ExploreOptions extends CompareOptions {
  /** Constraints, such as `mred<=1%`, `area<300`, `|bias|<=2` or `nmed*powerDelay<0.1`. */
  readonly where?: string | readonly string[];
  /** The measures of the Pareto front, which may be formulas. By default, mred and area. */
  readonly pareto?: readonly string[];
  /** The measure that picks the best circuit. Under constraints it is by default the front's last. */
  readonly best?: string;
  /** Also tries each multiplier or adder with its operands exchanged, under its name and " (swapped)". */
  readonly bothOrders?: boolean;
}

export interface ExploredCircuit extends ComparedCircuit {
  readonly verdict: Verdict;
  /** The measures whose constraints it meets only by the 95% interval of a sample. */
  readonly metByEstimate?: readonly string[];
  readonly onFront: boolean;
}

/** A comparison with a ranking. Only circuits that surely meet the constraints are ranked. */
export interface Exploration extends Comparison {
  readonly circuits: readonly ExploredCircuit[];
  readonly constraints: readonly Constraint[];
  readonly objectives: readonly string[];
  /** The names of the circuits that no other beats in all objectives, from the best in the first. */
  readonly front: readonly string[];
  /** Absent if none was asked for, or none meets the constraints. */
  readonly best?: { readonly circuit: string; readonly by: string };
}

const DEFAULT_OBJECTIVES = ["mred", "area"];
/** Two netlists of one function can differ past this in a sum of doubles, which must not decide between them. */
const RANKED_DIGITS = 10;

/**
 * Scores many circuits on all cores, and finds the Pareto front and the best under constraints.
 * What cannot be built, read or measured is listed in `skipped`.
 *
 * @example
 * const { best } = await explore("mul/bam:width=8,vbl=0..10,hbl=0..3", { where: "mred<=1%" });
 */
export function explore(
  circuits: CircuitSource | readonly CircuitSource[],
  options: ExploreOptions = {},
): Promise<Exploration> {
  return exploreWith(circuits, options, scoreAll);
}

/** `scoreEach` may take outcomes from elsewhere, such as a checkpoint or a queue. */
export async function exploreWith(
  circuits: CircuitSource | readonly CircuitSource[],
  options: ExploreOptions,
  scoreEach: typeof scoreAll,
): Promise<Exploration> {
  checkOptionNames(options, [...COMPARE_OPTIONS, "where", "pareto", "best", "bothOrders"]);
  const { where = [], pareto = DEFAULT_OBJECTIVES, best, bothOrders, ...rest } = options;
  checkFlags({ bothOrders });
  const selection = selectMeasures(rest);
  const { book } = selection;
  const ranked = (text: string): Measure => {
    const measure = book.find(text);
    if (measure.prefer !== "none") return measure;
    const formula = measure.name === measure.heading ? "its formula" : measure.name;
    throw new InexactError(
      "option",
      `it is not clear which way ${measure.name} is better: put min: or max: before ${formula}`,
    );
  };
  const constraints = listOf(where).map((text) => parseConstraint(text, book));
  const objectives = [...new Set(listOf(pareto).map(ranked))];
  if (objectives.length === 0) throw new InexactError("option", "pareto must name at least one measure");
  const goal = best !== undefined ? ranked(best) : constraints.length > 0 ? objectives.at(-1) : undefined;
  const ranking = goal ? [goal, ...objectives] : objectives;

  selection.show([...ranking.map(({ name }) => name), ...constraints.map(({ measure }) => measure)]);
  const candidates = candidatesOf(circuits, options.cells);
  const comparison = await survey(bothOrders ? inBothOrders(candidates) : candidates, rest, selection, scoreEach);
  const judged = comparison.circuits.map((circuit) => {
    const verdict = verdictOf(circuit, constraints);
    const estimated = verdict === "met" ? estimatedIn(circuit, constraints) : [];
    if (estimated.length === 0) return { ...circuit, verdict };
    const note = `it meets the bound on ${estimated.join(", ")} by an estimate, which is no proof`;
    return { ...circuit, verdict, metByEstimate: estimated, notes: [...circuit.notes, note] };
  });
  const by = (measures: readonly Measure[]) => (x: ComparedCircuit, y: ComparedCircuit) =>
    byCoordinates(pointOf(x, measures), pointOf(y, measures));
  const isPriced = ({ values }: ComparedCircuit): boolean =>
    ranking.every(({ name, kind }) => kind !== "cost" || name in values);
  // Later sorts are stable, so the other measures settle their ties.
  const eligible = judged
    .filter((circuit) => circuit.verdict === "met" && isPriced(circuit))
    .sort(by(comparison.measures));
  const front = new Set(paretoFront(eligible, (circuit) => pointOf(circuit, objectives)).map(({ circuit }) => circuit));
  const [winner] = eligible.toSorted(by(ranking));
  return {
    ...comparison,
    circuits: judged.map((circuit) => ({ ...circuit, onFront: front.has(circuit.circuit) })),
    constraints,
    objectives: objectives.map(({ name }) => name),
    front: [...front],
    ...(goal && winner && { best: { circuit: winner.circuit, by: goal.name } }),
  };
}

/** Lower is better. A figure that the method could not give counts as the worst. */
export function pointOf({ values }: ComparedCircuit, measures: readonly Measure[]): number[] {
  return measures.map(({ name, prefer }) => {
    if (values[name] === undefined) return Infinity;
    const value = Number(values[name].toPrecision(RANKED_DIGITS));
    return { low: value, high: -value, zero: Math.abs(value), none: 0 }[prefer];
  });
}
