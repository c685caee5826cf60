// Settles bounds by ever more costly means, each within a budget that is counted in work.
import { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import {
  inputBits,
  isNetlistComparison,
  isOperation,
  largestMagnitude,
  type NetlistComparison,
} from "../../engine/comparison/comparison.js";
import { buildMiter } from "../../engine/comparison/miter.js";
import { canOccurWire, rangeCountOf } from "../../engine/form/domain.js";
import { errorWord } from "../../engine/form/residual.js";
import { boundsOf } from "../../engine/form/terms.js";
import { onSharedGates } from "../../logic/equivalence.js";
import { WireSolver } from "../../logic/sat/wire-solver.js";
import { pauseFor, type Pause } from "../../runtime/pause.js";
import { sumOf } from "../../support/integers.js";
import { searchableErrorOf } from "../error/closed-forms.js";
import { tryExactly } from "../error/exact-methods.js";
import { ALWAYS_EXACT_BITS, runMethod } from "../error/methods.js";
import { METRICS } from "../error/metrics.js";
import { CLOSED_FORM_SECONDS, isMultiplier } from "../error/prospects.js";
import type { Finding } from "../error/report.js";
import type { Request } from "../error/request.js";
import { analyzeBySampling } from "../error/sampled.js";
import { sweepOf } from "../error/support-sweep.js";
import type { DistributedInputs } from "../inputs/inputs.js";
import { forbidsError, thresholdsOf, type Bound } from "./bounds.js";
import { Knowledge } from "./knowledge.js";
import { exceeds, isPerInput, violationWire } from "./violation.js";

/** Beyond the inputs that are always swept, a sweep may take one thread this long. */
const SWEEP_SECONDS = 10;
/** For branch and bound: a first look, and the last try. */
const SEARCH_WORK = { first: 5_000_000, last: 300_000_000 };
const SAT_WORK = 40_000_000;
/** The solver is stopped this often, to let a signal through. */
const SAT_SLICES = 40;
/** Each range of a distribution takes two comparators. */
export const MAX_RANGES = 1024;
const FIRST_SAMPLES = 65_536;

export interface Findings {
  readonly knowledge: Knowledge;
  /** Present if a bound stays undecided. */
  readonly sample?: Finding;
  readonly notes: readonly string[];
}

export async function settle(request: Request, bounds: readonly Bound[]): Promise<Findings> {
  const { inputs, options } = request;
  if ("distribution" in inputs && (options.method ?? "auto") === "auto")
    return new Prover(request, inputs, bounds).run();
  const knowledge = new Knowledge(request);
  const finding = await runMethod(request);
  knowledge.learn(finding);
  return { knowledge, notes: finding.notes, ...(finding.sampling && { sample: finding }) };
}

class Prover {
  readonly #request: Request;
  readonly #inputs: DistributedInputs;
  readonly #bounds: readonly Bound[];
  readonly #knowledge: Knowledge;
  readonly #pause: Pause;
  readonly #notes = new Set<string>();

  constructor(request: Request, inputs: DistributedInputs, bounds: readonly Bound[]) {
    this.#request = request;
    this.#inputs = inputs;
    this.#bounds = bounds;
    this.#knowledge = new Knowledge(request);
    this.#pause = pauseFor(request.options.signal);
  }

  async run(): Promise<Findings> {
    const request = this.#request;
    const sweep = sweepOf(request, this.#inputs);
    const canSweep = sweep.seconds <= SWEEP_SECONDS || inputBits(request.comparison) <= ALWAYS_EXACT_BITS;
    const bySweep = async (): Promise<void> => this.#learn(await sweep.run());
    const exactly = async (): Promise<void> => {
      const { finding, failure } = await tryExactly(request, canSweep ? 0 : SWEEP_SECONDS);
      this.#learn(finding);
      this.#knowledge.see(failure?.wrongInput);
    };
    const early = [() => this.#searchTerms(SEARCH_WORK.first), () => this.#lookForViolation()];
    const late = [() => this.#searchTerms(SEARCH_WORK.last), () => this.#solve()];
    // The terms of a product may well decide what its BDDs never could; an adder's BDDs decide everything.
    const wide = isMultiplier(request.comparison) ? [...early, exactly] : [exactly, ...early];
    const stages =
      sweep.seconds <= CLOSED_FORM_SECONDS ? [bySweep] : canSweep ? [...early, bySweep] : [...wide, ...late];
    for (const stage of stages) if (this.#open().length > 0) await stage();

    const knowledge = this.#knowledge;
    const lacksInput = this.#bounds.some(
      (bound) => bound.metric === "wcre" && isPerInput(bound) && knowledge.verdictOf(bound) === "violated",
    );
    const needsSample = canSweep ? false : this.#open().length > 0;
    const sample = needsSample
      ? await analyzeBySampling(request, this.#inputs.distribution, this.#suspects())
      : undefined;
    knowledge.learn(sample);
    if (lacksInput && !sample) await this.#sampleQuickly();
    return { knowledge, sample, notes: [...this.#notes] };
  }

  #open(): Bound[] {
    return this.#bounds.filter((bound) => this.#knowledge.verdictOf(bound) === "undecided");
  }

  #learn(finding: Finding | undefined): void {
    this.#knowledge.learn(finding);
    for (const note of finding?.notes ?? []) this.#notes.add(note);
  }

  #suspects(): bigint[] {
    const { worst, worstRelative } = this.#knowledge;
    return [worst, worstRelative].flatMap((witness) => witness?.input ?? []);
  }

  /** The errors of which it is not yet known whether any input passes them, the largest first. */
  #openThresholds(): bigint[] {
    const { worst, ceiling } = this.#knowledge;
    return this.#open()
      .filter((bound) => bound.metric === "wce" || forbidsError(bound))
      .flatMap((bound) => thresholdsOf(bound, this.#request.comparison.fractionBits))
      .filter((threshold) => (worst?.value ?? 0n) <= threshold && (ceiling === undefined || ceiling > threshold));
  }

  async #searchTerms(work: number): Promise<void> {
    const knowledge = this.#knowledge;
    const found = await searchableErrorOf(this.#request);
    if (!found) return;
    knowledge.limit(largestMagnitude(boundsOf(found.error)));
    const goals = this.#openThresholds();
    for (const goal of goals) {
      const question = { signs: [1n, -1n], goal, work: work / goals.length };
      const { best, atMost } = await found.search.maximise(question, this.#pause);
      knowledge.see(best?.input);
      knowledge.limit(atMost);
    }
  }

  async #lookForViolation(): Promise<void> {
    if (this.#open().some((bound) => METRICS[bound.metric].isExtreme || bound.limit.numerator === 0n))
      await this.#sampleQuickly();
  }

  async #sampleQuickly(): Promise<void> {
    const { threads, signal, seed } = this.#request.options;
    const quick = { ...this.#request, options: { threads, signal, seed, samples: FIRST_SAMPLES } };
    this.#knowledge.learn(await analyzeBySampling(quick, this.#inputs.distribution, this.#suspects()));
  }

  /** SAT on the terms if they are small beside the result, and else on the whole miter. */
  async #solve(): Promise<void> {
    const { comparison, needs } = this.#request;
    const { distribution } = this.#inputs;
    const [goals, relative] = [
      this.#openThresholds(),
      this.#open().filter((bound) => bound.metric === "wcre" && isPerInput(bound)),
    ];
    if (!isNetlistComparison(comparison) || goals.length + relative.length === 0) return;
    if (rangeCountOf(distribution) > MAX_RANGES) return;
    const found = await searchableErrorOf(this.#request);
    const terms =
      found && largestMagnitude(boundsOf(found.error)) >> BigInt(comparison.resultBits - 2) === 0n
        ? found.error
        : undefined;
    const merged = terms ? comparison : await this.#merged(comparison);
    const net = new Builder();
    const inputs = net.input(inputBits(comparison));
    const { error, counted } = terms
      ? { error: errorWord(net, terms, inputs), counted: net.one }
      : buildMiter(net, merged, inputs);
    const occurs = canOccurWire(net, distribution, inputs);
    const work = SAT_WORK / (goals.length + relative.length);
    for (const goal of goals) {
      const wire = net.and(counted, occurs, exceeds(net, error, goal));
      if (await this.#isNeverSet(net, inputs, wire, work)) this.#knowledge.limit(goal);
    }
    for (const bound of relative) {
      const wire = violationWire(net, inputs, { comparison: merged, distribution, divisor: needs.divisor }, [bound]);
      if (await this.#isNeverSet(net, inputs, wire, work)) this.#knowledge.proved.add(bound);
    }
  }

  async #merged(comparison: NetlistComparison): Promise<NetlistComparison> {
    const { design, reference } = comparison;
    return isOperation(reference)
      ? comparison
      : { ...comparison, reference: await onSharedGates(reference, design, this.#pause) };
  }

  /** An input that does set the wire goes into the knowledge. */
  async #isNeverSet(net: Builder, inputs: Bus, wire: Wire, work: number): Promise<boolean> {
    const solver = new WireSolver(net);
    let canHold: boolean | undefined;
    for (let slice = 0; slice < SAT_SLICES && canHold === undefined; slice++) {
      canHold = solver.canAllHold([wire], work / SAT_SLICES);
      await this.#pause();
    }
    if (canHold)
      this.#knowledge.see(sumOf(inputs.map((input, bit) => (solver.valueOf(input) ? 1n << BigInt(bit) : 0n))));
    return canHold === false;
  }
}
