// What a comparison or an exploration says beside its table.
import { reasonText, type Comparison } from "../../analysis/explore/compare.js";
import { pointOf, type Exploration, type ExploredCircuit } from "../../analysis/explore/explore.js";
import { formatInteger } from "../../support/format.js";
import { percent, valueText } from "../tables/comparison.js";
import { constraintText } from "../wording.js";

export function skipNotes({ skipped }: Comparison): string[] {
  const inadmissible = skipped.filter(({ cause }) => cause === "inadmissible");
  const [count, plural] = [formatInteger(inadmissible.length), inadmissible.length > 1];
  const lead = plural
    ? `${count} combinations that their designs do not admit, such as`
    : "a combination that its design does not admit:";
  return [
    ...skipped.filter(({ cause }) => cause === "failed").map((failed) => `skipped ${reasonText(failed)}`),
    ...inadmissible.slice(0, 1).map(({ circuit, reason }) => `skipped ${lead} ${circuit} (${reason})`),
  ];
}

/** The first circuit at each point of the front, and the best. */
export function leadersOf({ circuits, front, best, measures, objectives }: Exploration): ExploredCircuit[] {
  const named = new Map(circuits.map((circuit) => [circuit.circuit, circuit]));
  const axes = measures.filter(({ name }) => objectives.includes(name));
  const points = new Map<string, string>();
  for (const name of front) {
    const point = String(pointOf(named.get(name)!, axes));
    if (!points.has(point) || name === best?.circuit) points.set(point, name);
  }
  return [...new Set([...points.values(), ...(best ? [best.circuit] : [])])].map((name) => named.get(name)!);
}

export function summaryOf(found: Exploration): string[] {
  const distinct = leadersOf(found).filter(({ onFront }) => onFront).length;
  const { circuits, skipped, constraints, objectives, front, measures } = found;
  const count = (verdict: string): number => circuits.filter((circuit) => circuit.verdict === verdict).length;
  const rules = constraints.map((constraint) => constraintText(constraint, measures)).join(" and ");
  const folded =
    distinct < front.length
      ? `, at ${formatInteger(distinct)} point${distinct > 1 ? "s" : ""}; the front's table gives one circuit for each`
      : "";
  const unsure =
    count("unsure") > 0
      ? ` For ${formatInteger(count("unsure"))} the samples cannot tell, so they are not ranked.`
      : "";
  const estimated = circuits.filter(({ metByEstimate }) => metByEstimate).length;
  const unproved =
    estimated > 0 ? ` For ${formatInteger(estimated)} that rests on an estimate, which is no proof.` : "";
  return [
    `Circuits scored: ${formatInteger(circuits.length)}. Skipped: ${formatInteger(skipped.length)}.`,
    ...(rules
      ? [`With ${rules}: ${count("met") > 0 ? formatInteger(count("met")) : "none"}.${unproved}${unsure}`]
      : []),
    ...(front.length > 0
      ? [`On the Pareto front of ${objectives.join(", ")}: ${formatInteger(front.length)}${folded}.`]
      : []),
    ...bestText(found),
  ];
}

function bestText({ best, circuits, measures }: Exploration): string[] {
  if (!best) return [];
  const winner = circuits.find(({ circuit }) => circuit === best.circuit)!;
  const measure = measures.find(({ name }) => name === best.by)!;
  const saving = winner.savings[best.by];
  const gain =
    saving === undefined ? "" : `, ${percent(Math.abs(saving))}% ${saving < 0 ? "more" : "less"} than the baseline`;
  const value = `${valueText(winner, measure)} ${measure.unit}`.replace(" %", "%").trim();
  const caution = winner.metByEstimate
    ? ` It meets the bound on ${winner.metByEstimate.join(", ")} by an estimate.`
    : "";
  return [`Best by ${best.by}: ${winner.label}, at ${value}${gain}.${caution}`];
}
