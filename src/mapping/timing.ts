import type { Port } from "../circuit/circuit.js";
import { SUM_TABLES } from "../logic/adders.js";
import { ALL_ROWS } from "../logic/truth-table.js";
import type { Cycle } from "./cycle.js";
import { FALL, lookUp, RISE } from "./libraries/library.js";
import { FIRST_INPUT, loadsOf, type Instance, type MappedNetlist, type Net } from "./mapped.js";

/** The slowest way from an input bit to an output bit. */
export interface CriticalPath {
  readonly from: string;
  readonly to: string;
  readonly steps: readonly {
    readonly cell: string;
    /** Which output of an adder. */
    readonly output?: "sum" | "carry";
    /** In fF. */
    readonly load: number;
    /** When the cell's output has settled, in ns. */
    readonly arrival: number;
  }[];
}

/** Times are in ns. The inputs change at 0, with ideal edges. */
export interface Timing {
  /** By net. */
  readonly loads: Float64Array;
  /** By edge, which is twice a net plus `FALL` or `RISE`: its latest time, its longest slew, and the edge behind it. */
  readonly arrivals: Float64Array;
  readonly slews: Float64Array;
  readonly causes: Int32Array;
  /** The latest edge of any output. */
  readonly last: number;
}

/** Static timing: every path counts, whether or not an input can excite it. */
export function timingOf(mapped: MappedNetlist): Timing {
  const loads = loadsOf(mapped);
  const [arrivals, slews] = [new Float64Array(2 * mapped.nets), new Float64Array(2 * mapped.nets)];
  const causes = new Int32Array(2 * mapped.nets).fill(-1);
  const reach = (edge: number, cause: number, delay: number): void => {
    if (causes[edge] >= 0 && arrivals[cause] + delay <= arrivals[edge]) return;
    arrivals[edge] = arrivals[cause] + delay;
    causes[edge] = cause;
  };
  for (const { cell, inputs, outputs } of mapped.instances) {
    for (let index = 0; index < outputs.length; index++) {
      const net = outputs[index];
      const { arcs, intrinsic, slope } = cell.outputs[index];
      if (arcs) {
        for (const { pin, from, to, delay, slew } of arcs) {
          const cause = 2 * inputs[pin] + from;
          reach(2 * net + to, cause, lookUp(delay, slews[cause], loads[net]));
          slews[2 * net + to] = Math.max(slews[2 * net + to], lookUp(slew, slews[cause], loads[net]));
        }
      } else {
        for (const input of inputs) {
          reach(2 * net + FALL, 2 * input + FALL, intrinsic + slope * loads[net]);
          reach(2 * net + RISE, 2 * input + RISE, intrinsic + slope * loads[net]);
        }
      }
    }
  }
  const edges = mapped.outputs.flatMap((net) => [2 * net + FALL, 2 * net + RISE]);
  return { loads, arrivals, slews, causes, last: edges.reduce((x, y) => (arrivals[y] > arrivals[x] ? y : x)) };
}

export const arrivalAt = ({ arrivals }: Timing, net: Net): number => Math.max(arrivals[2 * net], arrivals[2 * net + 1]);

/** With tables, an output can settle before its cell's latest pin. It is then taken to follow that pin at once. */
const LEAST_DELAY = 1e-6;

/** For each net, the nanoseconds from a change at any pin of its cell, such that the longest paths add up as timed. */
export function delaysOf(mapped: MappedNetlist): Float64Array {
  const timing = timingOf(mapped);
  const delays = new Float64Array(mapped.nets);
  for (const { inputs, outputs } of mapped.instances) {
    const start = Math.max(0, ...inputs.map((net) => arrivalAt(timing, net)));
    for (const net of outputs) delays[net] = Math.max(LEAST_DELAY, arrivalAt(timing, net) - start);
  }
  return delays;
}

export function criticalDelay(mapped: MappedNetlist): number {
  const { arrivals, last } = timingOf(mapped);
  return arrivals[last];
}

/** There is no path without a cell. */
export function criticalPathOf(cycle: Cycle, mapped: MappedNetlist): CriticalPath | undefined {
  if (mapped.instances.length === 0) return undefined;
  const { loads, arrivals, causes, last } = timingOf(mapped);
  const drivers = new Array<Instance | undefined>(mapped.nets);
  for (const instance of mapped.instances) for (const net of instance.outputs) drivers[net] = instance;

  const steps: CriticalPath["steps"][number][] = [];
  let edge = last;
  for (; causes[edge] >= 0; edge = causes[edge]) {
    const { cell, inputs, outputs } = drivers[edge >> 1]!;
    const table = cell.tables[outputs.indexOf(edge >> 1)];
    const isSum = [table, table ^ ALL_ROWS].includes(SUM_TABLES[inputs.length]);
    steps.push({
      cell: cell.name,
      ...(outputs.length > 1 && { output: isSum ? "sum" : "carry" }),
      load: loads[edge >> 1],
      arrival: arrivals[edge],
    });
  }
  const from = bitName(cycle.inputs, (edge >> 1) - FIRST_INPUT);
  const to = bitName(cycle.outputs, mapped.outputs.indexOf(last >> 1));
  return { from, to, steps: steps.reverse() };
}

/** Names a bit by its place among the bits of all `ports`. */
export function bitName(ports: readonly Port[], place: number): string {
  let bit = place;
  for (const { name, wires } of ports) {
    if (bit < wires.length) return wires.length === 1 ? name : `${name}[${bit}]`;
    bit -= wires.length;
  }
  throw new RangeError(`the ports have no bit ${place}`);
}
