// A search from beginning to end: its starts, the rounds of its walks, and the choice and proof of the result.
import type { Kernels } from "#abi/search";
import binary from "#wasm/search";
import { analyze } from "../analysis/error/analyze.js";
import type { Metric } from "../analysis/error/metrics.js";
import type { Circuit } from "../circuit/circuit.js";
import { inputBits } from "../engine/comparison/comparison.js";
import type { Machine } from "../runtime/machine.js";
import { pauseFor } from "../runtime/pause.js";
import { Pool, type RunOptions } from "../runtime/pool.js";
import { InexactError } from "../support/errors.js";
import { formatNumber } from "../support/format.js";
import { option, phrase } from "../support/messages.js";
import { pick } from "../support/objects.js";
import { searchMachine } from "./annealing/annealer.js";
import type { Drawing } from "./annealing/drawing.js";
import { certify, metricsOf, type Certificate } from "./certify.js";
import { GOALS, isGoal, type Costs } from "./limits.js";
import { briefOf, budgetOf, type ApproximateOptions } from "./options.js";
import { byGoal, circuitOf, costReportOf, costsIn, costsOf, excessOf } from "./pricing.js";
import { problemOf, type Problem } from "./problem.js";
import { rivalOf, type Approximation, type Rival } from "./report.js";
import type { PricedCircuit } from "./starts/catalogue.js";
import { startsOf, type Starts } from "./starts/starts.js";
import { RUNNERS } from "./walks/job.js";
import {
  isOver,
  openingOf,
  playRound,
  progressOf,
  STEPS_PER_SECOND,
  type Budget,
  type Standing,
  type TakeTurns,
} from "./walks/tournament.js";
import { repaired, walkFrom, type TurnResult } from "./walks/walk.js";

const pool = /* @__PURE__ */ new Pool({
  name: "searcher",
  script: () => import("#embedded/searcher"),
  runners: RUNNERS,
  binary,
});

/** Setting up counts toward a search's time, but leaves it at least this share. */
const LEAST_SHARE = 0.5;
/** A search gives up on costs that its seeds pass by the first factor, or its first heat by the second. */
const HOPELESS = { seeds: 4, walks: 2 };
const FINALISTS = 2;
const MAX_REPAIRS = 3;
/** With more input bits, the catalogue's design is only sampled: sweeping it could take longer than the search. */
const QUICK_BITS = 24;

interface Candidate extends PricedCircuit {
  /** For one that a walk found. */
  readonly drawing?: Drawing;
}

export class Search {
  private constructor(
    readonly problem: Problem,
    readonly budget: Budget,
    private readonly starts: Starts,
    private readonly machine: Machine<Kernels>,
    private readonly options: ApproximateOptions,
    private readonly notes: readonly string[],
    private readonly began: number,
  ) {}

  static async open(circuit: Circuit, options: ApproximateOptions): Promise<Search> {
    const began = performance.now();
    const budget = budgetOf(options);
    const { brief, notes } = await briefOf(circuit, options);
    const machine = searchMachine();
    const problem = await problemOf(brief);
    const starts = await startsOf(
      problem,
      machine,
      pauseFor(options.signal),
      budget.steps ?? budget.seconds! * STEPS_PER_SECOND,
    );
    const search = new Search(problem, budget, starts, machine, options, notes, began);
    const excess = Math.min(...starts.fallbacks.map(({ costs }) => excessOf(costs, problem)));
    if (starts.hasSeeds && excess > HOPELESS.seeds) throw search.#failure(excess);
    return search;
  }

  /** Where the first round begins. */
  opening(budget = this.budget): Standing {
    const { problem, starts } = this;
    const opening = openingOf(
      starts.readings.map((reading) => walkFrom(reading, problem)),
      problem,
      budget,
    );
    return { ...opening, seconds: Math.min(this.#seconds, (1 - LEAST_SHARE) * (budget.seconds ?? Infinity)) };
  }

  /** Plays rounds until the budget is spent or the user stops it. Others may take the turns, or keep each standing. */
  async play(
    opening: Standing,
    {
      budget = this.budget,
      takeTurns = this.#onThreads,
      onRound,
    }: { budget?: Budget; takeTurns?: TakeTurns; onRound?: (standing: Standing) => void } = {},
  ): Promise<Standing> {
    const { signal, stop } = this.options;
    const either = AbortSignal.any([signal, stop].filter((some) => some !== undefined));
    let standing = opening;
    try {
      while (!isOver(standing)) {
        this.#tell(standing, "searching");
        await pauseFor(either)();
        standing = await playRound(standing, this.problem, budget, (turns) => takeTurns(turns, either));
        onRound?.(standing);
        if (standing.heat > 0 && standing.leastExcess! > HOPELESS.walks && this.#candidates(standing).length === 0)
          break;
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (!stop?.aborted) throw error;
    }
    return standing;
  }

  /** Certifies the candidates from the best on, and reports the first that holds. */
  async finish(standing: Standing): Promise<Approximation> {
    const { problem } = this;
    this.#tell(standing, "certifying");
    let candidates = this.#candidates(standing);
    // Finds were priced as drawn. The leaders now get the optimisation that all other candidates had.
    for (const [index, find] of candidates.slice(0, FINALISTS).entries())
      if (find.drawing) candidates[index] = { ...find, costs: await costsOf(find.circuit, problem) };
    candidates.sort(byGoal(problem));
    for (let repairs = 0; candidates.length > 0;) {
      const [best, ...rest] = candidates;
      const certificate = await certify(best.circuit, problem, this.#run);
      if (certificate.verdicts) return this.#result(best, certificate, standing);
      const canRepair = best.drawing && repairs++ < MAX_REPAIRS;
      const find = canRepair
        ? await repaired(problem, standing.walks[0], best.drawing, certificate, this.machine)
        : undefined;
      // The other finds are near relations of this one, and likely to fail too. Without a repair, every second one is tried.
      const others = canRepair
        ? rest.filter(({ drawing }, index) => !drawing || (!find && index % 2 === 1))
        : rest.filter(({ drawing }) => !drawing);
      candidates = [...(find ? [{ ...find, circuit: circuitOf(find.drawing, problem) }] : []), ...others].sort(
        byGoal(problem),
      );
    }
    throw this.#failure(
      Math.min(standing.leastExcess ?? Infinity, ...this.starts.fallbacks.map(({ costs }) => excessOf(costs, problem))),
    );
  }

  get #seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get #run(): RunOptions {
    return { threads: this.options.threads, signal: this.options.signal };
  }

  readonly #onThreads: TakeTurns = async (turns, signal) => {
    const job = { kind: "round", problem: this.problem, shards: turns.length, seconds: turns.length } as const;
    const results: TurnResult[] = [];
    for await (const result of pool.inOrder(job, {
      threads: this.options.threads,
      signal,
      inputOf: (shard) => turns[shard],
    }))
      results.push(result);
    return results;
  };

  #candidates({ finds }: Standing): Candidate[] {
    const { problem, starts } = this;
    const found = finds.map((find) => ({ ...find, circuit: circuitOf(find.drawing, problem) }));
    return [...found, ...starts.fallbacks].filter(({ costs }) => excessOf(costs, problem) <= 1).sort(byGoal(problem));
  }

  #tell(standing: Standing, phase: "searching" | "certifying"): void {
    const { problem, starts } = this;
    const done = progressOf(standing);
    const [best] = [...standing.finds, ...starts.fallbacks]
      .filter(({ costs }) => excessOf(costs, problem) <= 1)
      .sort(byGoal(problem));
    const seconds = this.budget.seconds ?? (done > 0 ? standing.seconds / done : this.budget.steps! / STEPS_PER_SECOND);
    const secondsLeft = Math.max(0, seconds - standing.seconds);
    this.options.onProgress?.({
      phase,
      done,
      secondsLeft,
      exact: starts.exact.costs,
      ...(best && { best: best.costs }),
    });
  }

  #failure(excess: number): InexactError {
    const { bounds, ceilings, start } = this.problem;
    const isDelayImplied = ceilings.delay < Infinity && !bounds.some(({ measure }) => measure === "delay");
    const wanted = [
      ...bounds.map(({ text }) => text),
      ...(isDelayImplied ? [`the ${formatNumber(ceilings.delay, 4)} ns of ${start.name}`] : []),
    ];
    const nearest =
      excess > 1 && excess < 1e9 ? `: the nearest is ${formatNumber(excess, 3)} times over a bound on its costs` : "";
    const advice =
      isDelayImplied && excess > 1
        ? [
            phrase`To allow a slower one, bound the delay, as in ${option("where", `delay<=${formatNumber(2 * ceilings.delay || 1, 2)}`)}`,
          ]
        : [];
    return new InexactError("option", `found no circuit within ${wanted.join(" and ")}${nearest}`, {
      kind: "no-circuit",
      advice,
    });
  }

  async #result(
    { circuit }: PricedCircuit,
    { report: error, verdicts }: Certificate,
    standing: Standing,
  ): Promise<Approximation> {
    const { problem, starts } = this;
    const { start, goal, seed } = problem;
    const name = `${start.name.replace(/:.*/s, "")}_approximate`;
    const result = {
      name,
      netlist: circuit.netlist,
      inputs: circuit.inputs,
      outputs: circuit.outputs,
      ...pick(start, ["operation"]),
    };
    const conventions = pick(problem.error, ["against", "overflow", "zero", "norm", "preset"]);
    const uniform =
      error.distribution === "uniform"
        ? undefined
        : await analyze(result, { ...conventions, metrics: metricsOf(problem), ...this.#run });
    const priced = await costReportOf(circuit, problem);
    const { units, library = "built-in" } = priced;
    const costs = costsIn(priced);
    const rival = async ({ circuit }: PricedCircuit): Promise<Rival> =>
      rivalOf(circuit.name, costsIn(await costReportOf(circuit, problem)), costs);
    const catalogue = await this.#bestDesign();
    const costVerdicts = problem.bounds
      .filter(({ measure }) => isGoal(measure))
      .map(({ text, measure }) => ({
        bound: text,
        verdict: "priced" as const,
        value: costs[measure as keyof Costs],
      }));
    const { tried, variants } = starts.survey;
    const isProved = verdicts!.every(({ verdict }) => verdict === "proved");
    const notes = [
      ...this.notes,
      ...(circuit.name === start.name
        ? []
        : [`the search found nothing better than ${circuit.name}, which is the result`]),
      ...(isProved ? [] : ["no proof could be had of the bounds that are marked as estimated"]),
    ];
    return {
      circuit: result,
      report: {
        version: 1,
        start: start.name,
        goal,
        isProved,
        bounds: [...verdicts!, ...costVerdicts],
        costs,
        units: pick(units, GOALS) as Record<keyof Costs, string>,
        library,
        error: { ...error, circuit: name },
        ...(uniform && { uniform }),
        exact: await rival(starts.exact),
        ...(catalogue && { catalogue: { ...(await rival(catalogue)), tried, variants } }),
        search: { seed, steps: standing.steps, seconds: this.#seconds, isStopped: !isOver(standing) },
        notes,
      },
    };
  }

  async #bestDesign(): Promise<PricedCircuit | undefined> {
    const { problem } = this;
    const metrics = problem.bounds.map(({ measure }) => measure).filter((measure) => !isGoal(measure)) as Metric[];
    const isQuick = !problem.distribution || inputBits(problem.comparison) <= QUICK_BITS;
    const run = { ...this.#run, metrics, ...(!isQuick && { method: "sample" as const }) };
    for (const design of this.starts.survey.designs)
      if ((await certify(design.circuit, problem, run)).verdicts) return design;
    return undefined;
  }
}
