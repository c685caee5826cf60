import { muxBus, resize } from "../../blocks/bus.js";
import type { Port } from "../../circuit/circuit.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { range, sum } from "../../support/arrays.js";
import { xilinxPrimitives } from "../cells/xilinx.js";
import type { Draft } from "../draft.js";
import { checkHierarchy } from "../hierarchy.js";
import { malformed, printable } from "../source.js";
import { Wiring } from "../wiring.js";
import type { DumpInstance, DumpModule, Net } from "./dump.js";
import { GATES, readMemory, type GateUse } from "./gates.js";
import { OLD_VALUE } from "./latches.js";

export interface DumpedDesign {
  readonly file: string;
  /** The top first. */
  readonly modules: readonly DumpModule[];
  /** Turns a location in GHDL's files into one in the user's. The built-in models have none. */
  readonly placeOf: (location: string | undefined) => string | undefined;
  /** Whether GHDL found a value that some path of a process does not assign. */
  readonly hasLatches: boolean;
}

/** What all instances of a design share. */
interface Build extends DumpedDesign {
  readonly wiring: Wiring;
  readonly byName: ReadonlyMap<string, DumpModule>;
  /** The constants that are no value, until a signal takes them and gives them its name. */
  readonly blanks: Map<Wire, "X" | "Z">;
}

const IS_A_LATCH = "is a latch, as some path does not assign it";

const SIGNAL = /^\$i?(signal|output|inout)$/;
const FLIP_FLOP = /^\$i?a?dff$/;
/** Gates that only a simulator or a prover acts on. */
const PASSIVE = /^\$(assert|assume|cover)/;
const UNREAD: Record<string, string | undefined> = {
  $memory: "a memory that is written",
  $mem_wr_sync: "a memory that is written",
  $mem_multiport: "a memory that is written",
  $tri: "a three-state driver",
  $resolver: "a signal with two drivers",
  $mdff: "a flip-flop with two clocks",
  $midff: "a flip-flop with two clocks",
};

/** Builds the gates of GHDL's netlist. Its ports are named as GHDL names them, in lower case, and are unsigned. */
export function flatten(design: DumpedDesign, name: string): Draft {
  const [top] = design.modules;
  const byName = new Map(design.modules.map((module) => [module.name, module]));
  checkHierarchy(design.file, top, ({ name, instances }) => ({
    name,
    size: sum(instances.flatMap(({ outputs }) => outputs.map(({ width }) => width))),
    children: instances.slice(1).flatMap(({ type }) => byName.get(type) ?? []),
  }));
  const wiring = new Wiring(design.file);
  const { inputs, outputs } = new Scope({ ...design, wiring, byName, blanks: new Map() }, top, "", design.file);
  const ports = (names: readonly string[], words: readonly Bus[]): Port[] =>
    names.map((name, at) => ({ name, signed: false, wires: words[at] })).filter(({ wires }) => wires.length > 0);
  return wiring.resolve(name, ports(top.ports.input, inputs), ports(top.ports.output, outputs));
}

/** One copy of a module, built as it is constructed. */
class Scope {
  readonly inputs: readonly Bus[];
  readonly outputs: readonly Bus[];
  readonly #words = new Map<number, Bus>();
  /** The nets that were read before they were made, and so are signals that wait for a driver. */
  readonly #awaited = new Set<number>();

  constructor(
    readonly build: Build,
    module: DumpModule,
    readonly path: string,
    readonly place: string,
  ) {
    const [self, ...instances] = module.instances;
    this.inputs = self.outputs.map((net, at) => this.#declare(net.width, module.ports.input[at], self));
    self.outputs.forEach(({ id }, at) => this.#words.set(id, this.inputs[at]));
    for (const instance of inOrder(instances)) this.#place(instance);
    this.outputs = module.ports.output.map((name, at) => {
      const signals = this.#declare(self.inputs[at]?.width ?? 1, name, self);
      this.#drive(signals, this.#named(this.#read(self.inputs[at], self), name, self), self);
      return signals;
    });
  }

  #placeOf({ location }: DumpInstance): string {
    return this.build.placeOf(location) ?? this.place;
  }

  #declare(width: number, name: string | undefined, instance: DumpInstance): Bus {
    const nameOf = (bit: number): string => `${width > 1 ? `bit ${bit} of ` : ""}${this.path}${name}`;
    return this.build.wiring.declare(width, { place: this.#placeOf(instance), ...(name && { nameOf }) });
  }

  #drive(signals: Bus, values: Bus, instance: DumpInstance): void {
    values.forEach((wire, bit) => this.build.wiring.drive(signals[bit], wire, this.#placeOf(instance)));
  }

  #read(net: Net | undefined, reader: DumpInstance): Bus {
    if (!net) return [];
    if (!this.#words.has(net.id)) {
      this.#awaited.add(net.id);
      this.#words.set(net.id, this.#declare(net.width, undefined, reader));
    }
    return this.#words.get(net.id)!;
  }

  #define({ id, width }: Net, value: Bus, instance: DumpInstance, name = "a signal"): void {
    const word = resize(value, width);
    if (!this.#awaited.has(id)) return void this.#words.set(id, word);
    const signals = this.#words.get(id)!;
    const problem = `${name} ${IS_A_LATCH}`;
    const opened = (wire: Wire, bit: number): Wire =>
      this.#replace(wire, signals[bit], () => this.build.wiring.unknown(problem, this.#placeOf(instance)));
    this.#drive(signals, this.build.hasLatches ? word.map(opened) : word, instance);
  }

  /**
   * The logic behind `root`, with an unknown in place of its own old value. Such a latch is harmless as long as it is
   * open whenever it matters, which the search for unknown values settles.
   */
  #replace(root: Wire, old: Wire, unknown: () => Wire): Wire {
    const { net } = this.build.wiring;
    const source = net.netlist;
    const cone = new Set([root]);
    for (const node of cone) if (node > old) for (const wire of faninsOf(source, node)) cone.add(wire);
    if (!cone.has(old)) return root;
    const copies = new Map([[old, unknown()]]);
    for (const node of [...cone]
      .filter((node) => node > old && source.gates[node] !== Gate.Input)
      .sort((x, y) => x - y)) {
      const [x, y = ZERO, z = ZERO] = faninsOf(source, node).map((wire) => copies.get(wire) ?? wire);
      copies.set(node, net.gate(source.gates[node], x, y, z));
    }
    return copies.get(root)!;
  }

  /** A signal's value. GHDL gives `'Z'` to the bits that nothing assigns, which keep their initial value. */
  #named(value: Bus, name: string, instance: DumpInstance, initial: Bus = []): Bus {
    const { wiring, blanks } = this.build;
    return value.map((wire, bit) => {
      if (!blanks.has(wire)) return wire;
      if (blanks.get(wire) === "Z" && initial[bit] <= ONE) return initial[bit];
      const subject = printable(`${value.length > 1 ? `bit ${bit} of ` : ""}${this.path}${name}`);
      if (name.includes(OLD_VALUE))
        return wiring.unknown(`${subject.replace(OLD_VALUE, "")} ${IS_A_LATCH}`, this.#placeOf(instance));
      return wiring.unknown(`${subject} is never given a 0 or a 1`, this.#placeOf(instance));
    });
  }

  #place(instance: DumpInstance): void {
    const { type, parameters, outputs } = instance;
    if (PASSIVE.test(type)) return;
    const { wiring, blanks, byName } = this.build;
    const inputs = instance.inputs.map((net) => this.#read(net, instance));
    const width = outputs.at(-1)?.width ?? 0;
    const unknown = (value: "X" | "Z"): Wire => {
      const wire = wiring.unknown(`an expression takes the value '${value}'`, this.#placeOf(instance));
      blanks.set(wire, value);
      return wire;
    };
    const name = instance.name.replace(/%\d+\.?/g, "") || undefined;
    const use = { net: wiring.net, inputs, parameters, width, unknown };
    const values = byName.has(type) ? this.#instantiate(instance, inputs) : this.#gate(instance, use, name);
    outputs.forEach((net, at) => this.#define(net, values[at], instance, name && printable(this.path + name)));
  }

  #gate(instance: DumpInstance, use: GateUse, name: string | undefined): readonly Bus[] {
    const { type, outputs } = instance;
    const { net, inputs, width } = use;
    if (SIGNAL.test(type)) {
      const [given, initial] = inputs;
      const value = this.#named(
        given.length > 0 ? given : range(width).map(() => use.unknown("Z")),
        name ?? "an output",
        instance,
        initial,
      );
      return outputs.map(() => value);
    }
    if (FLIP_FLOP.test(type)) {
      const [[clock], data, ...rest] = inputs;
      const [[clear], cleared] = type.includes("a") ? rest : [[ZERO], data];
      return [
        this.#register(
          instance,
          clock,
          muxBus(net, clear, cleared, data),
          clear,
          type.includes("i") ? rest.at(-1) : [],
        ),
      ];
    }
    // A memory's contents go from each of its ports to the next.
    if (type === "$memory_init") return [inputs.at(-1)!];
    if (type === "$mem_rd") return [inputs[0], readMemory(use)];
    if (type === "$mem_rd_sync") {
      const held = this.#declare(width, undefined, instance);
      const [, , [clock], [enable = ONE]] = inputs;
      this.#drive(held, this.#register(instance, clock, muxBus(net, enable, readMemory(use), held), ZERO), instance);
      return [inputs[0], held];
    }
    const lower = GATES[type];
    if (!lower)
      throw malformed(this.#placeOf(instance), `${UNREAD[type] ?? `GHDL's gate ${printable(type)}`} is not read`);
    if (/mul|div|mod|rem/.test(type)) this.build.wiring.checkRoom(4 * inputs[0].length * inputs[1].length);
    return [width > 0 ? lower(use) : []];
  }

  #register(instance: DumpInstance, clock: Wire, next: Bus, clear: Wire, initial: Bus = []): Bus {
    const shared = { name: "a flip-flop", place: this.#placeOf(instance), clock, clear };
    return next.map((data, bit) =>
      this.build.wiring.flipFlop({ ...shared, data, initial: ([0, 1] as const)[initial[bit]] }),
    );
  }

  #instantiate(instance: DumpInstance, inputs: readonly Bus[]): readonly Bus[] {
    const { build } = this;
    const module = build.byName.get(instance.type)!;
    const place = this.#placeOf(instance);
    if (module.instances.length === 0)
      throw malformed(place, `no entity is bound to the component ${printable(module.name)}`);
    const inner = new Scope(build, module, `${this.path}${instance.name}.`, place);
    inputs.forEach((word, at) => this.#drive(inner.inputs[at], word, instance));

    // After an entity's name come the values of its generics.
    const primitive = module.name.replace(/_[\da-f]{40}$/, "").toUpperCase();
    const names = [...module.ports.input, ...module.ports.output];
    if (xilinxPrimitives().has(primitive))
      build.wiring.census.add(primitive, (pin) => {
        const [name, bit = 0] = pin.toLowerCase().split(/[[\]]/);
        return [...inner.inputs, ...inner.outputs][names.indexOf(name)]?.[Number(bit)];
      });
    return inner.outputs;
  }
}

/** Each instance after those that it reads, but for loops. Constants then reach an operator before it is built. */
function inOrder(instances: readonly DumpInstance[]): Set<DumpInstance> {
  const makers = new Map(instances.flatMap((instance) => instance.outputs.map(({ id }) => [id, instance] as const)));
  const needs = ({ type, inputs }: DumpInstance): (DumpInstance | undefined)[] =>
    (type === "$memory_init" ? inputs.slice(-1) : inputs).map((net) => makers.get(net?.id ?? -1));
  const [order, seen] = [new Set<DumpInstance>(), new Set<DumpInstance>()];
  // Starting from the signals, a loop is cut at one of them, which gives it a name.
  const path = instances.toSorted((x, y) => Number(SIGNAL.test(x.type)) - Number(SIGNAL.test(y.type)));
  while (path.length > 0) {
    seen.add(path.at(-1)!);
    const earlier = needs(path.at(-1)!).find((maker) => maker && !seen.has(maker));
    if (earlier) path.push(earlier);
    else order.add(path.pop()!);
  }
  return order;
}
