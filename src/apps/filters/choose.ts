import { tapMultiplier, type LmsShape } from "../../catalog/filter/lms.js";
import { describeSpec } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { hardwareOf } from "../../circuit/hardware.js";
import { InexactError } from "../../support/errors.js";
import { computeWith, EXACT, type Compute, type Side, type Usage } from "../arithmetic/unit.js";
import type { Workbench } from "../arithmetic/workbench.js";
import { atMost, integer, swap, type Setting } from "../settings.js";
import type { AdaptiveFilter } from "./adaptive-filter.js";
import { DistributedFilter } from "./distributed-filter.js";
import { LmsFilter, type Multiply } from "./lms-filter.js";
import { NetlistFilter } from "./netlist-filter.js";

export type FilterSettings = Record<"width" | "taps" | "q", number> & { swap: boolean };

export const filterSettings = (taps: number): { [Name in keyof FilterSettings]: Setting<FilterSettings[Name]> } => ({
  width: integer("bits of a word (default: the circuit's, or 20)", 4, 24),
  taps: integer(`weights (default: the filter's, or ${taps})`, 1, 128),
  q: integer("the step size is 2^−q (default: the filter's, or 8)", 0, 22),
  swap: swap("sample × weight"),
});

export interface Filters {
  readonly settings: FilterSettings;
  /** A filter at reset. The exact one is `filter/lms` of the same size. */
  start(side: Side): AdaptiveFilter;
}

/** The user's filter, or `filter/lms` on the user's multiplier. */
export function chooseFilters(
  bench: Workbench,
  { swap = false, ...given }: Partial<FilterSettings>,
  usualTaps: number,
): Filters {
  const { filter, mul } = bench.circuits;
  if (filter && mul)
    throw new InexactError(
      "option",
      `${bench.application} takes a whole filter or a multiplier for filter/lms, not both`,
    );
  const on =
    (compute: Compute): Multiply =>
    (out, samples, factors) =>
      compute(out, swap ? [factors, samples] : [samples, factors]);
  const beside = (shape: LmsShape, start: () => AdaptiveFilter): Filters => {
    const settings = { width: shape.width, taps: shape.taps, q: shape.q, swap };
    const approximate = filter ? () => logged(start(), bench.whole("filter")) : start;
    return { settings, start: (side) => (side === "exact" ? new LmsFilter(settings, on(EXACT.mul)) : approximate()) };
  };
  const { taps = usualTaps, q = 8 } = given;

  if (!filter) {
    const { approximate } = bench.unit("mul", { signed: true, least: 4, most: 24, usual: given.width ?? 20 });
    const shape = {
      width: atMost("width", given.width, Math.min(...approximate.operands.map(({ width }) => width))),
      taps,
      q,
    };
    return beside(
      shape,
      () =>
        new LmsFilter(
          shape,
          on((out, operands) => approximate.apply(out, ...operands)),
        ),
    );
  }

  const spec = describeSpec(filter.name);
  if (!spec?.id.startsWith("filter/"))
    return beside({ width: widthOfFilter(bench, filter, given.width), taps, q }, () => new NetlistFilter(filter));
  const own = Object.fromEntries(Object.entries(spec.values).map(([name, text]) => [name, Number(text)]));
  const clash = (["width", "taps", "q"] as const).find((name) => (given[name] ?? own[name]) !== own[name]);
  if (clash) throw new InexactError("option", `${filter.name} has its own ${clash}: set it in the spec string`);
  const shape = { width: own.width, taps: own.taps, q: own.q, delay: own.delay };
  if (spec.id === "filter/jiang-da") return beside(shape, () => new DistributedFilter({ ...shape, k: own.k }));
  const multiply = own.prune ? computeWith(tapMultiplier(shape.width, own.prune), bench.kernels) : EXACT.mul;
  return beside(shape, () => new LmsFilter(shape, on(multiply)));
}

function logged(filter: AdaptiveFilter, usage: Usage): AdaptiveFilter {
  let sample = 0;
  return {
    weights: filter.weights,
    output: (x) => filter.output((sample = x)),
    adapt(d) {
      usage.use(1, (operand) => (operand === 0 ? sample : d));
      filter.adapt(d);
    },
  };
}

function widthOfFilter({ application }: Workbench, filter: Circuit, wanted?: number): number {
  const widths = [...filter.inputs, filter.outputs[0]].map(({ wires }) => wires.length);
  const width = wanted ?? widths[0];
  if (hardwareOf(filter).hasMemory && widths.length === 3 && widths.every((bits) => bits === width) && width <= 24)
    return width;
  throw new InexactError(
    "option",
    `${application} needs a clocked filter with inputs x and d and an output y, all of one width up to 24 bits, such as filter/jiang-da:k=7; ${filter.name} is not one`,
  );
}
