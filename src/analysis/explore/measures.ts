// The figures by which circuits are compared: error metrics, costs and the user's own.
import type { Circuit } from "../../circuit/circuit.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { capitalised } from "../../support/format.js";
import { pick } from "../../support/objects.js";
import type { CostFigure } from "../cost/index.js";
import { METRIC_NAMES, METRICS, type Metric } from "../error/metrics.js";

/** A column of a comparison. */
export interface Measure {
  readonly name: string;
  readonly kind: "error" | "cost" | "extra" | "derived";
  readonly title: string;
  /** What a paper's table calls it, such as NMED or PDP. */
  readonly heading: string;
  /** What it belongs to, such as an application. Its columns share that heading. */
  readonly group?: string;
  /** What a derived measure is made of. */
  readonly formula?: string;
  /** A value that stands for infinity, where a true one could not be stored or drawn. */
  readonly infinity?: number;
  /** Under `%` the values are still fractions. Empty for an error in units of the result. */
  readonly unit: string;
  /** `zero` is for a figure with a sign, whose size counts, and `none` for a formula that does not show which way is better. */
  readonly prefer: "low" | "high" | "zero" | "none";
  /** What a reader must know about its values. Every table and every circuit's notes repeat it. */
  readonly note?: string;
}

/** A figure of the user's, such as the quality of an application. It runs on the calling thread. */
export interface ExtraMeasure extends Partial<
  Pick<Measure, "title" | "heading" | "group" | "unit" | "infinity" | "note">
> {
  readonly prefer?: Exclude<Measure["prefer"], "none">;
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

/** Any other metric's is its name in capitals, and any other cost's its title. */
const HEADINGS: Partial<Record<Metric | Cost, string>> = {
  bias: "Bias",
  nbias: "Norm. bias",
  stddev: "Std. dev.",
  noeb: "NoEB",
  hamming: "Hamming",
  energy: "Energy",
  powerDelay: "PDP",
  areaDelay: "ADP",
  areaPower: "APP",
};

const PREFERENCES: Partial<Record<Metric, Measure["prefer"]>> = { bias: "zero", nbias: "zero", noeb: "high" };

/** Every measure that there is. The costs get their units from the cost model, once it has run. */
export function allMeasures(extras: ExtraMeasures = {}): Measure[] {
  const builtIn = [
    ...METRIC_NAMES.map((name): Measure => {
      const { title, isShare } = METRICS[name];
      const unit = isShare ? "%" : name === "noeb" || name === "hamming" ? "bits" : "";
      return {
        name,
        kind: "error",
        title,
        heading: HEADINGS[name] ?? name.toUpperCase(),
        unit,
        prefer: PREFERENCES[name] ?? "low",
      };
    }),
    ...COST_NAMES.map((name): Measure => ({
      name,
      kind: "cost",
      title: COST_TITLES[name],
      heading: HEADINGS[name] ?? capitalised(name),
      unit: "",
      prefer: "low",
    })),
  ];
  const own = Object.entries(extras).map(([name, extra]): Measure => {
    const { measure, title = name, heading = name, unit = "", prefer = "low" } = extra;
    if (typeof measure !== "function")
      throw new InexactError("option", `the measure ${name} needs a function, measure`);
    if (builtIn.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      throw new InexactError("option", `there is already a measure "${name}": give yours another name`);
    checkChoice("prefer", prefer, ["low", "high", "zero"]);
    return { name, kind: "extra", title, heading, unit, prefer, ...pick(extra, ["group", "infinity", "note"]) };
  });
  return [...builtIn, ...own];
}

export const notesOn = (measures: readonly Measure[]): string[] => [
  ...new Set(measures.flatMap(({ note }) => note ?? [])),
];

/** Case and hyphens do not matter: `power-delay` is `powerDelay`, as is `PDP`. `blur.psnr` is the PSNR of that group. */
export function lookUpMeasure(measures: readonly Measure[], name: string): Measure | undefined {
  const plain = (text: string): string =>
    String(text)
      .trim()
      .toLowerCase()
      .replace(/(?<=\w)-(?=[a-z])/g, "");
  const aliasOf = ({ kind, name, heading, group }: Measure): string =>
    kind === "cost" && heading ? heading : group ? `${group}.${name}` : name;
  return (
    measures.find((measure) => plain(measure.name) === plain(name)) ??
    measures.find((measure) => plain(aliasOf(measure)) === plain(name))
  );
}

export function findMeasure(measures: readonly Measure[], name: string, role = "a measure"): Measure {
  const found = lookUpMeasure(measures, name);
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
