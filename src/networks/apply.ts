import type { CircuitSource } from "../analysis/explore/candidates.js";
import { range, sum } from "../support/arrays.js";
import { NO_COST } from "../mapping/cycle.js";
import { libraryOf, type MappingOptions } from "../mapping/implement.js";
import { checkFlags, checkInteger, checkObject, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { option, phrase, type Phrase } from "../support/messages.js";
import { accuracyOf, type Accuracy } from "./accuracy.js";
import { searchOnHalf } from "./assignment/halves.js";
import { Multipliers } from "./assignment/multipliers.js";
import type { DataSet } from "./data/data-set.js";
import { EXACT_NAME, type MultiplierSource } from "./multiplier.js";
import type { Model } from "./onnx/graph.js";
import { baselineOf, energyMeter, errorOf, histogramsOf, mergeHistograms } from "./operands.js";
import { multiplicationsOf } from "./plan/layer.js";
import type { NetworkEnergy, NetworkReport } from "./report.js";
import { Session, SESSION_OPTIONS, type Assignment, type Outcome, type SessionOptions } from "./run/session.js";

/** The options of `applyNetwork`. */
export interface NetworkOptions extends SessionOptions, MappingOptions {
  /** The multiplier of every layer that `layers` does not name. By default they are exact. */
  readonly mul?: MultiplierSource;
  /**
   * Multipliers for some layers, each by its name, its number from 1, or a pattern with *. A name or a number wins
   * over a pattern, and a later pattern over an earlier one.
   */
  readonly layers?: Readonly<Record<string, MultiplierSource>>;
  /** Makes the weight the circuit's first operand, and the activation its second. */
  readonly swap?: boolean;
  /** Also runs the model with each layer's circuit alone. */
  readonly sensitivity?: boolean;
  /** In place of `mul`: circuits or patterns, from which each layer gets what saves the most energy within `maxLoss`. */
  readonly candidates?: CircuitSource | readonly CircuitSource[];
  /** The accuracy that may be lost, as 0.01 for one point. */
  readonly maxLoss?: number;
  /** For the choice of the half of the samples that the search sees. The default is 1. */
  readonly seed?: number;
  /** Whether to estimate the energy. By default it is done. */
  readonly savings?: boolean;
  /** Adds the histograms of the operands. */
  readonly record?: boolean;
}

const OPTION_NAMES = ["mul", "layers", "swap", "sensitivity", "candidates", "maxLoss", "seed", "savings", "record"];

/**
 * Runs a quantised network with approximate multipliers, and beside that with exact ones.
 *
 * @example
 * const data = await readDataSet("images.npy", { labels: "labels.npy" });
 * const { accuracy, energy } = await applyNetwork(await readModel("model.onnx"), data, { mul: "mul/bam:width=8,vbl=4" });
 */
export async function applyNetwork(model: Model, data: DataSet, options: NetworkOptions = {}): Promise<NetworkReport> {
  checkNetworkOptions(options);
  const { swap = false, sensitivity = false, savings = true, record = false, signal } = options;
  const pricing = { liberty: await libraryOf(options), asDrawn: options.asDrawn, signal };
  const session = await Session.of(model, data, options);
  const { layers, feed } = session;
  const multipliers = new Multipliers(options);
  const { exact } = multipliers;
  const settled = multipliers.settled(layers);
  const start = settled.map((multiplier) => multiplier ?? multipliers.of(options.mul ?? EXACT_NAME));
  const candidates = await multipliers.candidates();
  const baseline = baselineOf([...candidates, ...start]);
  if (sensitivity && !baseline)
    throw new InexactError("option", phrase`${option("sensitivity")} needs a circuit to measure`);
  const search =
    options.candidates === undefined
      ? undefined
      : await searchOnHalf(session, options, {
          start,
          exact,
          baseline: baseline!,
          pricing,
          candidates: settled.map((multiplier) => (multiplier ? [] : candidates)),
        });
  const assignment = search?.assignment ?? start;

  const allExact = layers.map(() => exact);
  // The last layer comes first, so that each trial shares the most with the one before.
  const singled = sensitivity
    ? range(layers.length)
        .filter((index) => assignment[index] !== exact)
        .reverse()
    : [];
  const isExact = assignment.every((multiplier) => multiplier === exact);
  const trials: Assignment[] = [
    allExact,
    ...singled.map((index) => allExact.with(index, assignment[index])),
    ...(isExact ? [] : [assignment]),
  ];
  const outcomes = await session.run(trials, { counted: trials.length - 1 });
  const [exactRun, run] = [outcomes[0], outcomes.at(-1)!];
  const compared = ({ predictions }: Outcome): Accuracy => accuracyOf(predictions, exactRun.predictions, feed.labels);

  const table = assignment.find(({ circuit }) => circuit?.isTable);
  const energies: NetworkEnergy[] = [];
  for (const [index, layer] of savings && baseline && !table ? layers.entries() : []) {
    const [energyOf, count] = [energyMeter(layer, run.pairs[index], baseline!, pricing), multiplicationsOf(layer)];
    energies.push(energyFrom(count * (await energyOf(assignment[index])), count * (await energyOf(exact))));
  }
  const total = (part: "used" | "exact"): number => sum(energies.map((energy) => energy[part]));
  return {
    model: model.name,
    data: feed.name,
    ...compared(run),
    multiplications: sum(layers.map(multiplicationsOf)),
    ...(energies.length > 0 && {
      energy: { method: "estimate", against: baseline!.name, ...energyFrom(total("used"), total("exact")) },
    }),
    layers: layers.map((layer, index) => ({
      name: layer.name,
      operator: layer.operator,
      circuit: assignment[index].name,
      multiplications: multiplicationsOf(layer),
      error: errorOf(layer, assignment[index], run.pairs[index]),
      ...(energies[index] && { energy: energies[index] }),
      ...(singled.includes(index) && { alone: compared(outcomes[1 + singled.indexOf(index)]) }),
    })),
    ...(search && { assignment: search.reportFor(run, exactRun) }),
    ...(record && {
      histograms: recordOf(
        session,
        assignment.map((multiplier) => (multiplier === exact ? (baseline ?? exact) : multiplier)),
        run,
      ),
    }),
    swap,
    backend: session.backend,
    notes: [
      ...new Set([
        ...feed.notes,
        ...(search?.notes ?? []),
        ...layers.flatMap((layer, index) => assignment[index].notesFor(layer)),
        ...(savings && table ? [`${table.name}: ${NO_COST}`] : []),
      ]),
    ],
    predictions: Array.from(run.predictions),
  };
}

const energyFrom = (used: number, exact: number): NetworkEnergy => ({
  used,
  exact,
  saved: exact > 0 ? 1 - used / exact : 0,
});

function checkNetworkOptions(options: NetworkOptions): void {
  checkOptionNames(options, [...OPTION_NAMES, "liberty", "asDrawn", ...SESSION_OPTIONS]);
  const { mul, layers, candidates, maxLoss, seed, swap, sensitivity, savings, record } = options;
  checkFlags({ swap, sensitivity, savings, record });
  if (layers !== undefined) checkObject("layers", "an object of multipliers by layer", layers);
  const check = (holds: boolean, problem: Phrase): void => {
    if (!holds) throw new InexactError("option", problem);
  };
  if (candidates === undefined) {
    const stray = maxLoss === undefined ? "seed" : "maxLoss";
    return check((maxLoss ?? seed) === undefined, phrase`${option(stray)} needs ${option("candidates")}`);
  }
  check(mul === undefined, phrase`give either ${option("mul")} or ${option("candidates")}`);
  check(
    maxLoss !== undefined,
    phrase`${option("candidates")} needs the accuracy that may be lost, as in ${option("maxLoss", "0.01")}`,
  );
  check(
    typeof maxLoss === "number" && maxLoss >= 0 && maxLoss < 1,
    phrase`${option("maxLoss")} must be at least 0 and below 1, as in 0.01 for 1%; got ${String(maxLoss)}`,
  );
  if (seed !== undefined) checkInteger("seed", seed, 0, 2 ** 32 - 1);
}

function recordOf({ layers }: Session, assignment: Assignment, { pairs }: Outcome): NetworkReport["histograms"] {
  const each = layers.map((layer, index) => histogramsOf(layer, assignment[index], pairs[index]));
  const [activations, weights] = (["activations", "weights"] as const).map((operand) =>
    mergeHistograms(each.map((histograms) => histograms[operand])),
  );
  return { layers: each, all: { activations, weights } };
}
