// The figures by which circuits are compared: error metrics, costs and the user's own.
import type { Circuit } from "../../circuit/circuit.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import type { CostFigure } from "../cost/index.js";
import { METRIC_NAMES, METRICS, type Metric } from "../error/metrics.js";

/** A column of a comparison. */
export interface Measure {
  readonly name: string;
  readonly kind: "error" | "cost" | "extra";
  readonly title: string;
  /** Under `%` the values are still fractions. Empty for an error in units of the result. */
  readonly unit: string;
  /** `zero` is for a figure with a sign, whose size counts. */
  readonly prefer: "low" | "high" | "zero";
  /** What a reader must know about its values. Every table and every circuit's notes repeat it. */
  readonly note?: string;
}

/** A figure of the user's, such as the quality of an application. It runs on the calling thread. */
export interface ExtraMeasure extends Partial<Pick<Measure, "title" | "unit" | "prefer" | "note">> {
  readonly measure: (circuit: Circuit) => number | Promise<number>;
}

export type ExtraMeasures = Readonly<Record<string, ExtraMeasure>>;

const COST_TITLES = {
  area: "area",
  delay: "delay",
  power: "power",
  leakage: "leakage",
  energy: "energy of an operation",
  powerDelay: "power-delay product",
  areaDelay: "area-delay product",
  areaPower: "area-power product",
} satisfies Partial<Record<CostFigure, string>>;

export type Cost = keyof typeof COST_TITLES;
export const COST_NAMES = Object.keys(COST_TITLES) as Cost[];

const PREFERENCES: Partial<Record<Metric, Measure["prefer"]>> = { bias: "zero", nbias: "zero", noeb: "high" };

/** Every measure that there is. The costs get their units from the cost model, once it has run. */
export function allMeasures(extras: ExtraMeasures = {}): Measure[] {
  const builtIn = [
    ...METRIC_NAMES.map((name): Measure => {
      const { title, isShare } = METRICS[name];
      const unit = isShare ? "%" : name === "noeb" || name === "hamming" ? "bits" : "";
      return { name, kind: "error", title, unit, prefer: PREFERENCES[name] ?? "low" };
    }),
    ...COST_NAMES.map((name): Measure => ({ name, kind: "cost", title: COST_TITLES[name], unit: "", prefer: "low" })),
  ];
  const own = Object.entries(extras).map(
    ([name, { measure, title = name, unit = "", prefer = "low", note }]): Measure => {
      if (typeof measure !== "function")
        throw new InexactError("option", `the measure ${name} needs a function, measure`);
      if (builtIn.some((other) => other.name.toLowerCase() === name.toLowerCase()))
        throw new InexactError("option", `there is already a measure "${name}": give yours another name`);
      return {
        name,
        kind: "extra",
        title,
        unit,
        prefer: checkChoice("prefer", prefer, ["low", "high", "zero"]),
        ...(note && { note }),
      };
    },
  );
  return [...builtIn, ...own];
}

export const notesOn = (measures: readonly Measure[]): string[] => [
  ...new Set(measures.flatMap(({ note }) => note ?? [])),
];

/** Case and hyphens do not matter: `power-delay` is `powerDelay`. */
export function findMeasure(measures: readonly Measure[], name: string, role = "a measure"): Measure {
  const plain = (text: string): string => String(text).trim().toLowerCase().replaceAll("-", "");
  const found = measures.find((measure) => plain(measure.name) === plain(name));
  checkChoice(
    role,
    found?.name ?? name,
    measures.map((measure) => measure.name),
  );
  return found!;
}

/** A list, or text with commas. */
export function listOf(items: string | readonly string[]): string[] {
  return [items]
    .flat()
    .flatMap((item) => String(item).split(","))
    .filter((item) => item.trim() !== "");
}
