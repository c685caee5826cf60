// Keeps count of the FPGA primitives in a design while it is read, for `cost --fpga`.
import { Builder } from "../../circuit/builder.js";
import { compact, faninsOf, Gate, ONE, ZERO, type Wire } from "../../circuit/netlist.js";
import type { Placement, Resource } from "../../circuit/placement.js";
import { xilinxPrimitives } from "./xilinx.js";

/** What a census needs to know of a design's wiring. */
interface Wired {
  readonly net: Builder;
  driverOf(signal: Wire): Wire | undefined;
  flipFlopAt(signal: Wire): { readonly data: Wire } | undefined;
}

export class Census {
  readonly #primitives: Record<string, number> = {};
  readonly #resources: Resource[] = [];

  /** Counts an instance of a module if that is a primitive, whoever defines it. `signalOf` gives its own side of a pin. */
  add(module: string, signalOf: (pin: string) => Wire | undefined): void {
    const primitive = xilinxPrimitives().get(module);
    if (!primitive || [...primitive.inputs, ...primitive.outputs].some((pin) => signalOf(pin) === undefined)) return;
    this.#primitives[module] = (this.#primitives[module] ?? 0) + 1;
    const signals = (pins: readonly string[]): Wire[] => pins.map((pin) => signalOf(pin)!);
    for (const { kind, inputs, outputs } of primitive.resources)
      this.#resources.push({ kind, inputs: signals(inputs), outputs: signals(outputs) });
  }

  /** The design cut open at its primitives, if it has any beyond buffers. `results` are the signals of its outputs. */
  placement(wiring: Wired, results: readonly Wire[]): Omit<Placement, "of"> | undefined {
    if (this.#resources.length === 0) return undefined;
    const source = wiring.net.netlist;
    const net = new Builder();
    const copies = new Map([ZERO, ONE].map((wire) => [wire, wire]));
    const resources = [...this.#resources];
    for (const signal of resources.flatMap(({ outputs }) => outputs)) copies.set(signal, net.input(1)[0]);

    const needs = (node: Wire): Wire[] =>
      source.gates[node] === Gate.Input ? [wiring.driverOf(node) ?? []].flat() : faninsOf(source, node);
    const copy = (root: Wire): Wire => {
      const open = new Set<Wire>();
      for (const path = [root]; !copies.has(root);) {
        const node = path.at(-1)!;
        open.add(node);
        // A loop that no output reads is let be, here as elsewhere.
        const next = needs(node).find((wire) => !copies.has(wire) && !open.has(wire));
        if (next !== undefined) path.push(next);
        else copies.set(path.pop()!, make(node));
      }
      return copies.get(root)!;
    };
    const make = (node: Wire): Wire => {
      const [x, y = ZERO, z = ZERO] = needs(node).map((wire) => copies.get(wire) ?? ZERO);
      if (source.gates[node] !== Gate.Input)
        return source.gates[node] === Gate.Keep ? x : net.gate(source.gates[node], x, y, z);
      const data = wiring.flipFlopAt(node)?.data;
      if (data !== undefined) resources.push({ kind: "flipFlop", inputs: [data], outputs: [node] });
      return x ?? net.input(1)[0];
    };

    const roots = results.map(copy);
    for (const { inputs } of resources) roots.push(...inputs.map(copy));
    const { netlist, moved } = compact(net.netlist, roots);
    const move = (signals: readonly Wire[]): Wire[] => signals.map((signal) => moved[copies.get(signal)!]);
    return {
      primitives: this.#primitives,
      glue: { netlist, outputs: [...new Set(roots.map((wire) => moved[wire]))] },
      resources: resources.map(({ kind, inputs, outputs }) => ({ kind, inputs: move(inputs), outputs: move(outputs) })),
    };
  }
}
