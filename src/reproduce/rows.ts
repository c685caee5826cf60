// From a paper's table to rows of published beside computed.
import { fitOf } from "./fitted.js";
import { formatLike, parseFigures, type Printed } from "./printed.js";
import { rankCorrelation } from "./rank-correlation.js";
import type { Computed, Ranking, Table } from "./topic.js";
import type { Workbench } from "./workbench.js";

interface BaseRow {
  readonly topic: string;
  readonly design: string;
  readonly metric: string;
  readonly computed: number;
  readonly source: string;
  readonly note?: string;
}

/**
 * What an agreement is worth, from the most to the least.
 * - `netlist`: the figure is computed from a netlist that was built without looking at it.
 * - `second-hand`: so it is, but the published figure is known only from a quotation.
 * - `fitted`: a detail of the netlist or of its inputs was chosen by how well it gives the figure.
 * - `arithmetic`: it follows from the paper's own tables or formulas, and no netlist enters it.
 */
export const BASES = ["netlist", "second-hand", "fitted", "arithmetic"] as const;

export interface FigureRow
  extends BaseRow, Pick<Computed, "method" | "interval">, Pick<Table, "inputs" | "samples" | "quotedBy"> {
  /** What an agreement is worth: see docs/reproduction.md. */
  readonly basis: "netlist" | "second-hand" | "fitted" | "arithmetic";
  /** What was chosen to fit it. */
  readonly fitted?: string;
  readonly published: number;
  /** With the paper's digits. */
  readonly printed: string;
  /** `computed` in the same notation. */
  readonly formatted: string;
  /** Null if the paper's set-up is lost, or if a sampled worst case cannot tell. */
  readonly agrees: boolean | null;
  /** One unit of the last printed digit, plus three standard errors of the paper's sample, and of ours if we drew one. */
  readonly tolerance: number;
}

/** `computed` is the rank correlation of the two columns of `points`. No paper prints one, so there is no verdict. */
export interface RankRow extends BaseRow {
  readonly method: "rank-correlation";
  readonly published: null;
  readonly agrees: null;
  readonly points: readonly { readonly design: string; readonly published: number; readonly estimate: number }[];
}

/** A figure of a paper beside ours, or how alike two rankings of cost are. */
export type ReproducedFigure = FigureRow | RankRow;

/** One row's work, not yet done. */
export type Task = (bench: Workbench) => ReproducedFigure | Promise<ReproducedFigure>;

const STANDARD_ERRORS = 3;
const STANDARD_ERRORS_IN_INTERVAL = 2 * 1.96;
/** Allows for the rounding of doubles, and no more. */
const ROUNDING = 1e-12;

export function figureTasks(topic: string, table: Table): Task[] {
  return parseFigures(table.figures, Object.keys(table.columns)).map((printed) => async (bench) => {
    const spec = printed.design;
    const computed = await table.columns[printed.metric]({
      spec,
      table,
      bench,
      get circuit() {
        return bench.circuit(spec);
      },
    });
    return figureRow(topic, table, printed, computed);
  });
}

function figureRow(topic: string, table: Table, printed: Printed, computed: Computed): FigureRow {
  const { source, inputs, samples, quotedBy } = table;
  const { value, method, interval, spread = 0, isWhole, isLowerBound } = computed;
  const theirs = samples ? spread / Math.sqrt(samples) : 0;
  const ours = interval ? (interval[1] - interval[0]) / STANDARD_ERRORS_IN_INTERVAL : 0;
  const tolerance = method === "count" || isWhole ? 0 : printed.unit + STANDARD_ERRORS * Math.hypot(theirs, ours);
  const agrees = Math.abs(value - printed.value) <= tolerance + ROUNDING * Math.abs(printed.value);
  const isOpen = table.notComparable === true || (isLowerBound === true && (agrees || value < printed.value));
  const fitted = fitOf(source, printed.design, printed.metric);
  return {
    topic,
    design: printed.design,
    metric: printed.metric,
    published: printed.value,
    computed: value,
    source,
    agrees: isOpen ? null : agrees,
    printed: printed.text,
    formatted: formatLike(printed.text, value),
    tolerance,
    method,
    basis: method === "derived" ? "arithmetic" : fitted ? "fitted" : quotedBy ? "second-hand" : "netlist",
    fitted,
    quotedBy,
    interval,
    inputs,
    samples,
    note: printed.footnote ? table.footnotes![printed.footnote] : table.note,
  };
}

export function rankTasks(topic: string, { source, designs, parameters, columns, figures, note }: Ranking): Task[] {
  const printed = parseFigures(figures, Object.keys(columns));
  return Object.entries(columns).map(([metric, figure]) => async (bench) => {
    const points: RankRow["points"][number][] = [];
    for (const { design, value } of printed.filter((cell) => cell.metric === metric).slice(0, bench.effort.ranked)) {
      const circuit = bench.circuit(parameters ? `${design},${parameters}` : design);
      const estimate =
        typeof figure === "function" ? await figure(circuit, bench) : (await bench.cost(circuit))[figure];
      points.push({ design, published: value, estimate });
    }
    const computed = rankCorrelation(
      points.map(({ published }) => published),
      points.map(({ estimate }) => estimate),
    );
    const method = "rank-correlation";
    return { topic, design: designs, metric, published: null, computed, source, agrees: null, method, points, note };
  });
}
