import type { Port } from "../circuit/circuit.js";
import { PROCESS } from "./cells.js";
import type { Cycle } from "./cycle.js";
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

/** For each net, the nanoseconds from a change at any pin of its cell. */
export function delaysOf(mapped: MappedNetlist): Float64Array {
  const loads = loadsOf(mapped);
  const delays = new Float64Array(mapped.nets);
  for (const { cell, outputs } of mapped.instances) {
    outputs.forEach(
      (net, index) => (delays[net] = PROCESS.nanosecondsPerTau * (cell.parasitics[index] + loads[net] / cell.drive)),
    );
  }
  return delays;
}

/** Static timing: every path counts, whether or not an input can excite it. */
function arrivalsOf(mapped: MappedNetlist): Float64Array {
  const arrivals = delaysOf(mapped);
  for (const { inputs, outputs } of mapped.instances) {
    const start = arrivals[latest(inputs, arrivals)];
    for (const net of outputs) arrivals[net] += start;
  }
  return arrivals;
}

const latest = (nets: readonly Net[], arrivals: Float64Array): Net =>
  nets.reduce((x, y) => (arrivals[y] > arrivals[x] ? y : x));

export function criticalDelay(mapped: MappedNetlist): number {
  const arrivals = arrivalsOf(mapped);
  return arrivals[latest(mapped.outputs, arrivals)];
}

/** There is no path without a cell. */
export function criticalPathOf(cycle: Cycle, mapped: MappedNetlist): CriticalPath | undefined {
  if (mapped.instances.length === 0) return undefined;
  const [loads, arrivals] = [loadsOf(mapped), arrivalsOf(mapped)];
  const drivers = new Array<Instance | undefined>(mapped.nets);
  for (const instance of mapped.instances) for (const net of instance.outputs) drivers[net] = instance;

  const end = latest(mapped.outputs, arrivals);
  const steps: CriticalPath["steps"][number][] = [];
  let net = end;
  for (let driver = drivers[net]; driver; net = latest(driver.inputs, arrivals), driver = drivers[net]) {
    steps.push({
      cell: driver.cell.name,
      ...(driver.outputs.length > 1 && { output: net === driver.outputs[0] ? "sum" : "carry" }),
      load: loads[net] * PROCESS.femtofaradsPerUnit,
      arrival: arrivals[net],
    });
  }
  const from = bitName(cycle.inputs, net - FIRST_INPUT);
  const to = bitName(cycle.outputs, mapped.outputs.indexOf(end));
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
