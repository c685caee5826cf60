// From the options of `check` to its report.
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import { clockNotes } from "../../circuit/hardware.js";
import { isNetlistComparison } from "../../engine/comparison/comparison.js";
import { rangeCountOf } from "../../engine/form/domain.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { compareFractions, fraction, valueOfFraction } from "../../support/fraction.js";
import { option, phrase } from "../../support/messages.js";
import { METRICS } from "../error/metrics.js";
import { otherOutputsOf, requestForOtherOutputs, type OtherOutputs } from "../error/other-outputs.js";
import { worstOf } from "../error/report.js";
import { OPTION_NAMES, requestOf, type Request } from "../error/request.js";
import type { Behaviour } from "../error/subject.js";
import { forbidsError, judge, NO_ERROR, parseBounds, type Bound } from "./bounds.js";
import type { CheckedBound, CheckOptions, CheckReport, CheckVerdict } from "./outcome.js";
import type { Knowledge } from "./knowledge.js";
import { MAX_RANGES, settle, type Findings } from "./prove.js";
import { isPerInput, violationWire } from "./violation.js";

const NOT_FOR_CHECKS = ["metrics", "histogram", "bitErrors", "within", "byMagnitude"];

interface Question {
  readonly request: Request;
  readonly bounds: readonly Bound[];
  readonly asksEquality: boolean;
}

function questionOf(subject: Circuit | Behaviour, options: CheckOptions): Question {
  checkOptionNames(options, ["where", ...OPTION_NAMES.filter((name) => !NOT_FOR_CHECKS.includes(name))]);
  const { where = [], ...rest } = options;
  const given = parseBounds(where);
  if (given.length === 0 && options.against === undefined) {
    const advice = [
      phrase`Give a bound, as in ${option("where", '"wce<=100"')}`,
      phrase`For equality, give ${option("against")}`,
    ];
    throw new InexactError("option", "there is nothing to check", { advice });
  }
  const bounds = given.length > 0 ? given : parseBounds(NO_ERROR);
  // The mean square bounds the mean size, where that has no closed form.
  const metrics = bounds.flatMap(({ metric }) =>
    metric === "med" || metric === "nmed" ? [metric, "mse" as const] : [metric],
  );
  return { request: requestOf(subject, { ...rest, metrics }), bounds, asksEquality: given.length === 0 };
}

export async function runCheck(subject: Circuit | Behaviour, options: CheckOptions): Promise<CheckReport> {
  const { request, bounds, asksEquality } = questionOf(subject, options);
  const { comparison } = request;
  const findings = await settle(request, bounds);
  const { knowledge } = findings;
  const checked = bounds.map((bound) => checkedBound(bound, findings));
  const verdicts = checked.map(({ verdict }) => verdict);
  const others = asksEquality ? await compareOtherOutputs(request, knowledge) : undefined;
  if (others) verdicts.push(others.equal === undefined ? "undecided" : others.equal ? "proved" : "violated");

  const input = bounds.map((bound) => inputThatBreaks(bound, knowledge, request)).find((some) => some !== undefined);
  const counterexample = input === undefined ? others?.difference : worstOf(request, input);
  const hasOthers = !asksEquality && requestForOtherOutputs(request, { method: "symbolic" }) !== undefined;
  return {
    version: 1,
    circuit: request.name,
    reference: request.referenceName,
    operands: comparison.operands,
    ...(comparison.fractionBits > 0 && { fractionBits: comparison.fractionBits }),
    distribution: request.inputs.description,
    verdict: (["violated", "undecided"] as const).find((some) => verdicts.includes(some)) ?? "proved",
    bounds: asksEquality ? [] : checked,
    ...(counterexample && { counterexample }),
    wceRange: {
      atLeast: knowledge.worst?.value ?? 0n,
      ...(knowledge.ceiling !== undefined && { atMost: knowledge.ceiling }),
    },
    notes: [
      ...[comparison.design, comparison.reference].flatMap((model) => ("netlist" in model ? clockNotes(model) : [])),
      ...findings.notes,
      ...(others?.notes ?? []),
      ...(hasOthers ? ["the bounds are on the main result alone"] : []),
      ...(comparison.overflow?.rule === "skip" && !findings.notes.some((note) => note.includes("does not fit"))
        ? [`left out the inputs whose exact result does not fit ${comparison.overflow.fits.width} bits`]
        : []),
    ],
  };
}

function checkedBound(bound: Bound, { knowledge, sample }: Findings): CheckedBound {
  const { text, metric } = bound;
  const verdict: CheckVerdict = knowledge.verdictOf(bound);
  const { low, high } = knowledge.rangeOf(bound);
  const interval = verdict === "undecided" ? sample?.intervals?.[metric] : undefined;
  return {
    bound: text,
    metric,
    verdict,
    ...(low && { atLeast: valueOfFraction(low) }),
    ...(high && { atMost: valueOfFraction(high) }),
    ...(interval && { estimate: METRICS[metric].from(sample!.figures), interval }),
  };
}

function inputThatBreaks(
  bound: Bound,
  { worst, worstRelative }: Knowledge,
  { comparison }: Request,
): bigint | undefined {
  if (forbidsError(bound)) return worst?.input;
  const distance = worst && { ...worst, value: fraction(worst.value, 1n << BigInt(comparison.fractionBits)) };
  const allowsNone = bound.metric === "mred" && compareFractions(bound.limit, fraction(0n)) === 0;
  const witness = bound.metric === "wce" ? distance : bound.metric === "wcre" || allowsNone ? worstRelative : undefined;
  return witness && judge(bound, { low: witness.value }) === "violated" ? witness.input : undefined;
}

async function compareOtherOutputs(request: Request, main: Knowledge): Promise<OtherOutputs> {
  const evidenceOf = ({ worst, ceiling }: Knowledge): { method: string; worstInput?: bigint } => ({
    method: ceiling === 0n ? "symbolic" : "sampled",
    worstInput: worst?.input,
  });
  const second = requestForOtherOutputs(request, evidenceOf(main));
  if (second && "trace" in request.inputs) return { notes: ["only the main results are compared on a trace"] };
  const found = second && (await settle({ ...second, inputs: request.inputs }, parseBounds(NO_ERROR)));
  return otherOutputsOf(request, evidenceOf(main), found && evidenceOf(found.knowledge));
}

export function buildViolationCircuit(circuit: Circuit, options: CheckOptions): Circuit {
  const { request, bounds, asksEquality } = questionOf(circuit, options);
  const { comparison, inputs, needs, name } = request;
  if (!isNetlistComparison(comparison) || !("distribution" in inputs))
    throw new InexactError("option", "a miter is made of gates, so it takes neither a plain function nor a trace");
  const perInput = bounds.filter(isPerInput);
  if (perInput.length === 0)
    throw new InexactError(
      "option",
      "a miter needs an upper bound on wce or wcre: a mean is not broken by any one input",
    );

  const { distribution } = inputs;
  if (rangeCountOf(distribution) > MAX_RANGES)
    throw new InexactError("limit", `a miter takes a distribution of at most ${MAX_RANGES} separate ranges`);
  const others = asksEquality ? requestForOtherOutputs(request, { method: "symbolic" })?.comparison : undefined;
  return buildCircuit({ name: `miter of ${name}`, inputs: comparison.operands }, (net, ...operands) => {
    const wires = [comparison, ...(others && isNetlistComparison(others) ? [others] : [])].map((some) =>
      violationWire(net, operands.flat(), { comparison: some, distribution, divisor: needs.divisor }, perInput),
    );
    return [{ name: "violated", signed: false, wires: [net.or(...wires)] }];
  });
}
