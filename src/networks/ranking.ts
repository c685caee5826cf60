import type { QualityMeasure } from "../apps/ranking.js";
import type { Circuit } from "../circuit/circuit.js";
import { stemOf } from "../formats/source.js";
import { checkFlags, checkOptionNames } from "../support/checks.js";
import { memoized } from "../support/memo.js";
import { accuracyOf, type Accuracy } from "./accuracy.js";
import type { NetworkOptions } from "./apply.js";
import { Multipliers } from "./assignment/multipliers.js";
import type { DataSet } from "./data/data-set.js";
import { Multiplier } from "./multiplier.js";
import type { Model } from "./onnx/graph.js";
import { Session, SESSION_OPTIONS, type SessionOptions } from "./run/session.js";

export interface NetworkMeasureOptions extends SessionOptions, Pick<NetworkOptions, "layers" | "swap"> {
  /** Gets what a report would have among its `notes` about the data. */
  readonly onNote?: (note: string) => void;
}

/**
 * A model's `accuracy`, and the share of its predictions `changed`, as the `measures` of `compare` and `explore`. Each
 * circuit takes every layer that `options.layers` does not name.
 *
 * @example
 * const [model, data] = [await readModel("model.onnx"), await readDataSet("images.npy", { labels: "labels.npy" })];
 * await explore("mul/*:width=8", { measures: await networkMeasures(model, data), where: "accuracy>=0.98" });
 */
export async function networkMeasures(
  model: Model,
  data: DataSet,
  options: NetworkMeasureOptions = {},
): Promise<Record<string, QualityMeasure>> {
  checkOptionNames(options, ["layers", "swap", "onNote", ...SESSION_OPTIONS]);
  checkFlags({ swap: options.swap });
  const session = await Session.of(model, data, options);
  const { layers, feed } = session;
  const multipliers = new Multipliers(options);
  const settled = multipliers.settled(layers);
  // The exact run also finds bad data before any circuit is blamed.
  const [exact] = await session.run([layers.map(() => multipliers.exact)]);
  for (const note of feed.notes) options.onNote?.(note);
  const accuracyWith = memoized(async (circuit: Circuit): Promise<Accuracy> => {
    const multiplier = new Multiplier(circuit, options.swap, options.backend);
    const [{ predictions }] = await session.run([settled.map((own) => own ?? multiplier)]);
    return accuracyOf(predictions, exact.predictions, feed.labels);
  });
  const column = (key: "accuracy" | "changed", title: string, prefer: "high" | "low"): QualityMeasure => ({
    title: `${title} of ${model.name}`,
    heading: key === "accuracy" ? "Accuracy" : "Changed",
    group: stemOf(model.name),
    unit: "%",
    prefer,
    measure: async (circuit) => (await accuracyWith(circuit))[key]!,
  });
  return {
    ...(feed.labels && { accuracy: column("accuracy", "accuracy", "high") }),
    changed: column("changed", "changed predictions", "low"),
  };
}
