// Static timing sees only the longest path. With a path's selects held, the cells that they switch off stop counting.
import { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { withoutRegisters } from "../../circuit/hardware.js";
import { coneOf, faninsOf, Gate, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { builtInLibrary } from "../../mapping/libraries/built-in.js";
import { buildCell, type Cell } from "../../mapping/libraries/library.js";
import { cycleOf } from "../../mapping/cycle.js";
import type { MappedNetlist, Net } from "../../mapping/mapped.js";
import { delaysOf } from "../../mapping/timing.js";
import { mapWithSelects } from "./select-nets.js";

/** One way through a circuit. */
export interface TimedPath {
  /** The values that output ports have on it, by the ports' names. */
  readonly held: Readonly<Record<string, number>>;
  /** The ports that are waited for. One that is not built gives way to the main result. */
  readonly ends: readonly string[];
}

/**
 * The nanoseconds of each path. A pipeline is timed without its registers. In a circuit that keeps state, a path ends
 * at the registers rather than at a result, whose read-out does not limit the clock.
 */
export function pathDelays(subject: Circuit, paths: readonly TimedPath[]): number[] {
  const hasMemory = subject.hardware?.hasMemory;
  const cycle = cycleOf(hasMemory ? subject : withoutRegisters(subject));
  const { netlist, outputs } = cycle;
  const portNamed = (name: string): number => outputs.findIndex((port) => port.name === name && !port.probe);
  const cases = paths.map(({ held }) => {
    const values = Object.entries(held).flatMap(([name, value]) =>
      (outputs[portNamed(name)]?.wires ?? []).map((wire, bit): [Wire, Wire] => [wire, (value >> bit) & 1]),
    );
    return implied(netlist, values);
  });
  const selects = [...new Set(cases.flatMap((values) => [...values.keys()]))];
  const { mapped, nets: selectNets } = mapWithSelects(cycle, selects);
  const overhead = hasMemory ? builtInLibrary().flipFlop.overhead : 0;

  let end = 0;
  const portNets = outputs.map(({ wires }) => mapped.outputs.slice(end, (end += wires.length)));
  return paths.map(({ held, ends }, index) => {
    const nets = new Map([...cases[index]].map(([wire, value]) => [selectNets[selects.indexOf(wire)], value]));
    const arrivals = heldArrivals(mapped, nets);
    const flags = Object.keys(held).flatMap((name) => portNets[portNamed(name)] ?? []);
    const results = hasMemory ? portNets.at(-1)! : ends.flatMap((name) => portNets[Math.max(portNamed(name), 0)]);
    return overhead + [...flags, ...results].reduce((latest, net) => Math.max(latest, arrivals[net]), 0);
  });
}

/** Adds what must hold behind some values: an OR of 0 has inputs of 0, so a flag of 0 holds every block's select. */
function implied(netlist: Netlist, values: readonly [Wire, Wire][]): Map<Wire, Wire> {
  const known = new Map(values);
  for (const [wire, value] of known) {
    const gate = netlist.gates[wire];
    const forces = gate === (value === ONE ? Gate.And : Gate.Or) || gate === Gate.Keep;
    if (!forces && gate !== Gate.Not) continue;
    for (const source of faninsOf(netlist, wire))
      if (!known.has(source)) known.set(source, forces ? value : ONE - value);
  }
  return known;
}

/** An output of a cell with some constant pins: its value if that is now constant, and the pins that it waits for. */
interface Remainder {
  readonly value?: Wire;
  readonly pins: readonly number[];
}

function remaindersOf(cell: Cell, constants: readonly (Wire | undefined)[]): Remainder[] {
  const net = new Builder();
  const pins = constants.map((value) => value ?? net.input(1)[0]);
  return buildCell(net, cell, pins).map((wire) => {
    const cone = coneOf(net.netlist, [wire]);
    // A select is held in value but not in time: the cell still waits for it to be worked out.
    const awaited = range(pins.length).filter((pin) => pins[pin] <= ONE || cone[pins[pin]]);
    return { value: wire <= ONE ? wire : undefined, pins: awaited };
  });
}

function heldArrivals(mapped: MappedNetlist, held: ReadonlyMap<Net, Wire>): Float64Array {
  const arrivals = delaysOf(mapped);
  const constants = new Map([...held, [ZERO, ZERO], [ONE, ONE]]);
  const known = new Map<string, Remainder[]>();
  for (const { cell, inputs, outputs } of mapped.instances) {
    const values = inputs.map((net) => constants.get(net));
    const key = `${cell.name} ${values.join()}`;
    if (!known.has(key)) known.set(key, remaindersOf(cell, values));
    known.get(key)!.forEach(({ value, pins }, index) => {
      const net = outputs[index];
      arrivals[net] += Math.max(...pins.map((pin) => arrivals[inputs[pin]]));
      if (value !== undefined && !constants.has(net)) constants.set(net, value);
    });
  }
  return arrivals;
}
