import { Builder } from "../circuit/builder.js";
import type { Port } from "../circuit/circuit.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Netlist, type Wire } from "../circuit/netlist.js";
import { sum } from "../support/arrays.js";
import { Census } from "./cells/census.js";
import type { Draft, Unknown } from "./draft.js";
import { openPorts, type FlipFlop } from "./flip-flops.js";
import { checkLimit, LIMITS } from "./limits.js";
import { listOf, malformed, printable } from "./source.js";

/** How a message speaks of the bits of one declaration. */
export interface Declaration {
  readonly place: string;
  /** Absent for a wire that the user did not write. */
  readonly nameOf?: (bit: number) => string;
  /** What is wrong with these bits while nothing drives them. */
  readonly problem?: string;
}

interface Driver {
  readonly wire: Wire;
  readonly place: string;
  /** Whether it is an `always` block. */
  readonly isBlock: boolean;
}

const UNSEEN = -1;
const OPEN = -2;

/**
 * A netlist as files give it: signals may be read before they are driven, and may be driven wrongly or not at all.
 * A reader declares signals, makes gates on them with `net` and says what drives each; `resolve` puts it in order.
 */
export class Wiring {
  readonly net = new Builder();
  readonly #declarations: (Declaration & { readonly first: Wire })[] = [];
  readonly #drivers: (Driver | undefined)[] = [];
  readonly #rivals = new Map<Wire, Driver[]>();
  readonly #flipFlops = new Map<Wire, FlipFlop>();
  readonly #pulls = new Map<Wire, Wire>();
  readonly census = new Census();

  constructor(readonly file: string) {}

  declare(width: number, declaration: Declaration): Bus {
    this.checkRoom(width);
    const signals = this.net.input(width);
    if (width > 0) this.#declarations.push({ ...declaration, first: signals[0] });
    return signals;
  }

  signal(name: string, place: string): Wire {
    return this.declare(1, { place, nameOf: () => name })[0];
  }

  /** A value that must not reach an output. */
  unknown(problem: string, place: string): Wire {
    return this.declare(1, { place, problem })[0];
  }

  /** Returns what the flip-flop holds. */
  flipFlop(pins: Omit<FlipFlop, "value">): Wire {
    const value = this.signal(pins.name, pins.place);
    this.#flipFlops.set(value, { ...pins, value });
    return value;
  }

  /** `wire`, or `level` if it turns out that nothing drives it. */
  pulled(wire: Wire, level: Wire, place: string): Wire {
    const [signal] = this.declare(1, { place });
    this.drive(signal, wire, place);
    this.#pulls.set(signal, level);
    return signal;
  }

  drive(signal: Wire, wire: Wire, place: string, isBlock = false): void {
    const driver = { wire, place, isBlock };
    // Filling the gap keeps the array dense.
    while (this.#drivers.length <= signal) this.#drivers.push(undefined);
    if (!this.#drivers[signal]) this.#drivers[signal] = driver;
    else if (!this.#rivals.get(signal)?.push(driver)) this.#rivals.set(signal, [driver]);
  }

  isDriven(signal: Wire): boolean {
    return this.#drivers[signal] !== undefined;
  }

  driverOf(signal: Wire): Wire | undefined {
    return this.#drivers[signal]?.wire;
  }

  flipFlopAt(signal: Wire): FlipFlop | undefined {
    return this.#flipFlops.get(signal);
  }

  checkRoom(nodes: number): void {
    checkLimit(this.file, this.net.netlist.gates.length + nodes, LIMITS.nodes, "gates and wires");
  }

  /**
   * Follows the outputs back to the inputs. A fault in logic that no output reads does no harm, and is let be.
   * Flip-flops come out as further ports, for `closeRegisters`.
   */
  resolve(name: string, ownInputs: readonly Port[], ownOutputs: readonly Port[]): Draft {
    for (const [ports, kind] of [
      [ownInputs, "input"],
      [ownOutputs, "output"],
    ] as const) {
      if (ports.length === 0) throw malformed(this.file, `${printable(name)} has no ${kind}s`);
      checkLimit(this.file, sum(ports.map(({ wires }) => wires.length)), LIMITS.portBits, `${kind} bits`);
    }
    const flipFlops = this.#flipFlopsBehind(ownOutputs.flatMap(({ wires }) => wires));
    const open = openPorts(flipFlops);
    const inputs = [...ownInputs, ...open.inputs];
    const outputs = [...ownOutputs, ...open.outputs];
    const source = this.net.netlist;
    const net = new Builder();
    const resolved = new Int32Array(source.gates.length).fill(UNSEEN);
    resolved.set([ZERO, ONE]);
    for (const signal of inputs.flatMap(({ wires }) => wires)) {
      const driver = this.#drivers[signal];
      if (driver)
        throw malformed(driver.place, `the input ${this.#describe(signal).name} has a second driver here`, {
          kind: "two-drivers",
        });
      resolved[signal] = net.input(1)[0];
    }

    const unknowns = new Map<Wire, Unknown>();
    const floating = new Set<Wire>();
    const make = (node: Wire, [x, y = ZERO, z = ZERO]: Wire[]): Wire => {
      if (source.gates[node] !== Gate.Input) return net.gate(source.gates[node], x, y, z);
      if (this.#rivals.has(node)) this.#checkAgreement(node, resolved);
      if (this.isDriven(node)) return floating.has(x) ? (this.#pulls.get(node) ?? x) : x;
      const { name, place, problem } = this.#describe(node);
      const [wire] = net.input(1);
      unknowns.set(wire, { place, problem: problem ?? `nothing drives ${name}` });
      if (problem === undefined) floating.add(wire);
      return wire;
    };

    // The path is a list rather than the call stack, which a deep netlist would overflow.
    const path: Wire[] = [];
    for (const root of outputs.flatMap(({ wires }) => wires)) {
      if (resolved[root] === UNSEEN) path.push(root);
      while (path.length > 0) {
        const node = path[path.length - 1];
        resolved[node] = OPEN;
        const needed = this.#needs(source, node);
        const next = needed.find((wire) => resolved[wire] < 0);
        if (next !== undefined && resolved[next] === OPEN) throw this.#loop(path.slice(path.indexOf(next)));
        if (next !== undefined) path.push(next);
        else
          resolved[path.pop()!] = make(
            node,
            needed.map((wire) => resolved[wire]),
          );
      }
    }
    checkLimit(this.file, net.netlist.gates.length, LIMITS.gates, "gates");
    const move = (port: Port): Port => ({ ...port, wires: port.wires.map((wire) => resolved[wire]) });
    const placed = this.census.placement(
      this,
      ownOutputs.flatMap(({ wires }) => wires),
    );
    return {
      name,
      netlist: net.netlist,
      inputs: inputs.map(move),
      outputs: outputs.map(move),
      unknowns,
      flipFlops,
      placed,
    };
  }

  #needs(source: Netlist, node: Wire): Wire[] {
    return source.gates[node] === Gate.Input ? this.#driversOf(node).map(({ wire }) => wire) : faninsOf(source, node);
  }

  /** Yosys also gives a flip-flop to each temporary variable of a clocked block, which nothing reads. */
  #flipFlopsBehind(outputs: Bus): FlipFlop[] {
    if (this.#flipFlops.size === 0) return [];
    const source = this.net.netlist;
    const reached = new Set(outputs);
    for (const node of reached) {
      const pins = this.#flipFlops.get(node);
      for (const wire of pins ? [pins.data, pins.clock] : this.#needs(source, node)) reached.add(wire);
    }
    return [...this.#flipFlops.values()].filter(({ value }) => reached.has(value));
  }

  #driversOf(signal: Wire): Driver[] {
    const first = this.#drivers[signal];
    return first ? [first, ...(this.#rivals.get(signal) ?? [])] : [];
  }

  /** The same assignment written twice leaves no doubt. */
  #checkAgreement(signal: Wire, resolved: Int32Array): void {
    const [first, ...others] = this.#driversOf(signal);
    const rival = others.find(({ wire }) => resolved[wire] !== resolved[first.wire]);
    if (rival) throw this.#twoDrivers(signal, first, rival);
  }

  #twoDrivers(signal: Wire, first: Driver, second: Driver): Error {
    const { name } = this.#describe(signal);
    const blocks = first.isBlock && second.isBlock ? ": several always blocks set it" : "";
    const other = first.place === second.place ? "" : `; the other is at ${first.place}`;
    return malformed(second.place, `${name} has two drivers${blocks}${other}`, { kind: "two-drivers", names: [name] });
  }

  /** A second driver, or a variable that is read before it is set, also closes a loop, and is then the true cause. */
  #loop(nodes: readonly Wire[]): Error {
    const { gates } = this.net.netlist;
    const signals = nodes.filter((node) => gates[node] === Gate.Input);
    const contested = signals.find((signal) => this.#rivals.has(signal));
    if (contested !== undefined) {
      const [first, second] = this.#driversOf(contested);
      return this.#twoDrivers(contested, first, second);
    }
    const named = signals.filter((signal) => this.#describe(signal).nameOf);
    const drivers = named.map((signal) => this.#drivers[signal]!);
    const names = [...new Set(named.map((signal) => this.#describe(signal).name))];
    const { place } = drivers[0] ?? this.#describe(signals[0]);
    if (drivers.length === 0 || !drivers.every((driver) => driver.isBlock && driver.place === place))
      return malformed(place, `a combinational loop runs through ${listOf(names) || "this logic"}`, {
        kind: "loop",
        names,
      });
    const variable = names[0].replace(/(\$\d+)?(\[\d+\])?$/, "");
    // The wire of an expression has the line of its statement, where that of a variable has only the block's.
    const reader = signals.findLast((signal) => !named.includes(signal) && this.#describe(signal).place !== place);
    return malformed(
      reader === undefined ? place : this.#describe(reader).place,
      `${variable} is read before it is set, and so keeps its old value from the last run of the block`,
      {
        kind: "loop",
        names: [variable],
        advice: ["set it at the start of the block, since a value in its declaration is given only once"],
      },
    );
  }

  #describe(signal: Wire): Declaration & { name: string } {
    let [low, high] = [0, this.#declarations.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#declarations[middle].first <= signal) low = middle;
      else high = middle - 1;
    }
    const declaration = this.#declarations[low];
    return { ...declaration, name: printable(declaration.nameOf?.(signal - declaration.first) ?? "a wire") };
  }
}
