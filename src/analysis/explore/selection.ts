// Which measures a comparison works out, and which of them its table shows.
import { InexactError } from "../../support/errors.js";
import { chooseMetrics, type Metric } from "../error/metrics.js";
import { MeasureBook } from "./derived.js";
import {
  allMeasures,
  COST_NAMES,
  findMeasure,
  listOf,
  lookUpMeasure,
  type Cost,
  type ExtraMeasures,
} from "./measures.js";

const DEFAULT_METRICS: readonly Metric[] = ["er", "nmed", "mred", "wce"];
const DEFAULT_COSTS: readonly Cost[] = ["area", "delay", "power"];

export interface SelectionOptions {
  /** By default er, nmed, mred and wce. Here and in `costs`, a formula such as `FoM=nmed*powerDelay` adds a measure. */
  readonly metrics?: string | readonly string[];
  /** By default area, delay and power. */
  readonly costs?: string | readonly string[];
  /** In place of those two, the table's columns in order: any measures, formulas, and savings such as `saved(area)`. */
  readonly show?: string | readonly string[];
  /** More figures for each circuit, by name. They can be constrained and ranked like any other. */
  readonly measures?: ExtraMeasures;
}

export interface Selection {
  readonly book: MeasureBook;
  /** The names of the columns, if the user chose them. */
  readonly columns?: readonly string[];
  /** Adds to those columns the measures that a ranking rests on. */
  show(names: readonly string[]): void;
}

export function selectMeasures({ metrics, costs, show, measures }: SelectionOptions): Selection {
  const all = allMeasures(measures);
  const book = new MeasureBook(all);
  if (show !== undefined) {
    if (metrics !== undefined || costs !== undefined)
      throw new InexactError("option", "show names every column, so it goes with neither metrics nor costs");
    const columns = listOf(show).map((text) => book.find(text).name);
    if (columns.length === 0) throw new InexactError("option", "show must name at least one measure");
    return {
      book,
      columns,
      show: (names) => columns.push(...new Set(names.filter((name) => !columns.includes(name)))),
    };
  }

  const isFormula = (text: string): boolean => !/^[\w\s]+$/.test(text) && !lookUpMeasure(all, text);
  const [errors, prices] = [listOf(metrics ?? DEFAULT_METRICS), listOf(costs ?? DEFAULT_COSTS)];
  const [plainErrors, plainCosts] = [errors, prices].map((list) => list.filter((text) => !isFormula(text)));
  const allCosts = all.filter(({ kind }) => kind === "cost");
  const names = [
    ...(plainErrors.length === 0 && errors.length > 0 ? [] : chooseMetrics(plainErrors)),
    ...plainCosts.flatMap((name) => (name === "all" ? COST_NAMES : findMeasure(allCosts, name, "a cost").name)),
    ...[...errors, ...prices].filter(isFormula),
  ];
  for (const name of names) book.find(name);
  return { book, show() {} };
}
