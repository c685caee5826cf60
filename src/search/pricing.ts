// What `cost` says of a candidate. The annealer has a quick model of its own, but only these figures are reported.
import { cost, type CostOptions, type CostReport } from "../analysis/cost/cost.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import type { Row } from "../engine/inputs/trace.js";
import { pick } from "../support/objects.js";
import type { Drawing } from "./annealing/drawing.js";
import type { Palette } from "./annealing/palette.js";
import { buildDrawing } from "./annealing/tracing.js";
import type { Brief } from "./brief.js";
import { GOALS, type Costs } from "./limits.js";

/** A drawing, with the ports and the operation of the start. */
export function circuitOf(drawing: Drawing, { start, palette }: Brief & { readonly palette: Palette }): Circuit {
  return buildCircuit(
    { name: start.name, inputs: operandShapes(start), operation: start.operation },
    (net, ...operands) => {
      const wires = buildDrawing(net, drawing, palette, operands.flat());
      return start.outputs.map((port) => ({ ...port, wires: wires.splice(0, port.wires.length) }));
    },
  );
}

/** Enough to break ties by power. */
const FEW_SAMPLES = 256;

export function costReportOf(
  circuit: Circuit,
  { error, liberty }: Brief,
  options: CostOptions = {},
): Promise<CostReport> {
  return cost(circuit, { ...pick(error, ["distribution", "mixture", "inputs"]), liberty, ...options });
}

export const costsIn = ({ area, power, delay }: CostReport): Costs => ({ area, power, delay });

/** The power is rough, unless it is minimised or bounded. `asDrawn` is quicker, and never gives less area or delay. */
export async function costsOf(circuit: Circuit, brief: Brief, asDrawn = false): Promise<Costs> {
  const { goal, where, error } = brief;
  // Optimising may raise the power, so a bound on that needs the figure itself.
  if (goal === "power" || where.some((bound) => /power/i.test(bound)))
    return costsIn(await costReportOf(circuit, brief));
  const inputs = (error.inputs as Row[] | undefined)?.slice(0, FEW_SAMPLES);
  return costsIn(
    await costReportOf(circuit, { ...brief, error: { ...error, inputs } }, { asDrawn, samples: FEW_SAMPLES }),
  );
}

/** By what factor the costs pass their bounds, at the worst. It is at most 1 for costs that meet them. */
export function excessOf(costs: Costs, { ceilings }: { readonly ceilings: Costs }): number {
  return Math.max(...GOALS.map((name) => (costs[name] === 0 ? 0 : costs[name] / ceilings[name])));
}

/** Sorts the better first: by the goal, and then by the other costs. */
export function byGoal({ goal }: Brief): (x: { costs: Costs }, y: { costs: Costs }) => number {
  return ({ costs: x }, { costs: y }) => x[goal] - y[goal] || x.area - y.area || x.power - y.power || x.delay - y.delay;
}
