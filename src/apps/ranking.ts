import type { Circuit } from "../circuit/circuit.js";
import { describeValue } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { capitalised } from "../support/format.js";
import { MEASURES, MOST_DECIBELS, type Measure } from "./application.js";
import { findApplication } from "./applications.js";
import { apply, type ApplicationReport, type ApplyOptions } from "./apply.js";
import { clamp } from "./grid.js";
import { SYNTHETIC_NOTE } from "./network/digits.js";

/** A column of a comparison. */
export interface QualityMeasure {
  readonly title: string;
  readonly heading: string;
  /** The application's name, or its label. */
  readonly group: string;
  /** The value in dB that stands for a result without any error. */
  readonly infinity?: number;
  readonly unit: string;
  readonly prefer: "low" | "high" | "zero";
  /** What a reader must know about its values. */
  readonly note?: string;
  readonly measure: (circuit: Circuit) => Promise<number>;
}

const headingOf = (name: string): string =>
  /^(dct|fir|jpeg|lms|mnist|omp|vor)$/.test(name) ? name.toUpperCase() : capitalised(name);

/** The first repeats PSNR, and the second does not depend on the circuit. */
const UNRANKED: readonly Measure[] = ["mse", "inputSnr"];

/**
 * An application's measures of quality, as the `measures` of `compare` and `explore`. Each circuit takes the role of its
 * operation, and `options` gives the rest. With a `label`, the measures are named like `blur.psnr`, so that those of
 * several applications can stand side by side.
 *
 * @example
 * await explore("mul/*:width=8", { measures: await qualityMeasures("blur"), where: "psnr>=40" });
 */
export async function qualityMeasures(
  name: string,
  options: ApplyOptions = {},
  label?: string,
): Promise<Record<string, QualityMeasure>> {
  const { roles, measures, data } = findApplication(name);
  if (label !== undefined && !/^[a-z][^\p{Cc}]*$/iu.test(label))
    throw new InexactError(
      "option",
      `the label of ${name} must be one line that starts with a letter; got ${describeValue(label)}`,
    );
  const prefix = label === undefined ? "" : `${label.replace(/[^\w-]/g, "")}.`;
  const group = label === undefined || label === name ? headingOf(name) : label;
  const reports = new WeakMap<Circuit, Promise<ApplicationReport>>();
  const reportWith = async (circuits: ApplyOptions): Promise<ApplicationReport> =>
    (await apply(name, { ...options, ...circuits, savings: false })).report;
  const reportOf = (circuit: Circuit): Promise<ApplicationReport> => {
    const role = roles.find((role) => role === circuit.operation?.kind);
    if (!role)
      throw new InexactError("option", `${name} has no use for ${circuit.name}; it takes ${roles.join(" and ")}`);
    if (!reports.has(circuit)) reports.set(circuit, reportWith({ [role]: circuit }));
    return reports.get(circuit)!;
  };
  // An exact run finds bad data before any circuit is blamed, and shows which measures the data allows.
  const trial = await reportWith({});
  const isSynthetic = data.includes("digits") && !options.digits;
  const columns = measures.filter((measure) => trial[measure] !== undefined && !UNRANKED.includes(measure));
  return Object.fromEntries(
    columns.map((key): [string, QualityMeasure] => {
      const { label: words, unit, prefer } = MEASURES[key];
      const limit = unit === "dB" ? MOST_DECIBELS : Infinity;
      return [
        prefix + key,
        {
          title: isSynthetic ? `${words} on synthetic digits` : `${words} in ${label ?? name}`,
          ...(isSynthetic && { note: SYNTHETIC_NOTE }),
          heading: capitalised(words),
          group,
          ...(unit === "dB" && { infinity: limit }),
          unit,
          prefer,
          measure: async (circuit) => clamp((await reportOf(circuit))[key]!, -limit, limit),
        },
      ];
    }),
  );
}
