import type { Builder } from "../../circuit/builder.js";
import type { Circuit, Port } from "../../circuit/circuit.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { chunks, sum } from "../../support/arrays.js";
import { cellOutputs, HOW_TO_DEFINE, isPassivePin, NO_STATE, type CellLibrary } from "../cells/library.js";
import { strictCircuit } from "../draft.js";
import { checkHierarchy, noSuchTop } from "../hierarchy.js";
import type { ReadOptions } from "../options.js";
import { ALL_ROWS, VARIABLES } from "../../logic/truth-table.js";
import { decomposed, MAX_TABLE_INPUTS } from "../../logic/decomposition.js";
import { nativeGate } from "../small-functions.js";
import { malformed, printable, stemOf, type SourceFile } from "../source.js";
import { Wiring } from "../wiring.js";
import { parseBlif, type Cover, type Instance, type Model } from "./parse.js";

/** The first model is the top, as the format has it. */
export function readBlif(files: readonly SourceFile[], library: CellLibrary, options: ReadOptions): Circuit {
  const { top, onNote } = options;
  const file = files[0].name;
  const models = new Map<string, Model>();
  const all = files.flatMap((file) => parseBlif(file, stemOf(file.name)));
  for (const model of all.filter(({ isBlackBox }) => !isBlackBox)) {
    const earlier = models.get(model.name);
    if (earlier)
      throw malformed(model.place, `the model ${printable(model.name)} is already defined at ${earlier.place}`);
    models.set(model.name, model);
  }
  if (models.size === 0) throw malformed(file, "there is no BLIF model");
  // Some writers put the cells first, and several files may come in any order.
  const used = new Set(all.flatMap(({ instances }) => instances.map(({ type }) => type)));
  const root = models.get(top ?? [...models.keys()].find((name) => !used.has(name)) ?? [...models.keys()][0]);
  if (!root) throw noSuchTop(top!, [...models.keys()]);
  checkHierarchy(file, root, ({ name, covers, instances }) => ({
    name,
    size: sum(covers.map(({ inputs, cubes }) => 1 + inputs.length * cubes.length)),
    children: instances.flatMap(({ type }) => models.get(type) ?? []),
  }));

  const unended = all.find(({ isEnded }) => !isEnded);
  const last = unended?.covers.at(-1);
  if (last && last.inputs.length > 0 && last.cubes.length === 0)
    throw malformed(last.place, "the file is cut off here");
  if (unended) onNote?.(`${unended.place}: the model ${printable(unended.name)} has no .end: is the file cut off?`);

  const wiring = new Wiring(file);
  const signal = new Expansion(wiring, models, library).place(root, "");
  const ports = (names: readonly string[]): Port[] =>
    [...new Set(names)].map((name) => ({ name, signed: false, wires: [signal(name, root.place)] }));
  return strictCircuit(wiring.resolve(root.name, ports(root.inputs), ports(root.outputs)), options);
}

type Scope = (name: string, place: string) => Wire;

class Expansion {
  constructor(
    readonly wiring: Wiring,
    readonly models: ReadonlyMap<string, Model>,
    readonly library: CellLibrary,
  ) {}

  /** Builds one copy of a model, and gives access to its signals. */
  place(model: Model, path: string): Scope {
    const { wiring } = this;
    const signals = new Map<string, Wire>();
    const signal: Scope = (name, place) => {
      if (!signals.has(name)) signals.set(name, wiring.signal(path + name, place));
      return signals.get(name)!;
    };
    for (const cover of model.covers) {
      const { place, inputs, output } = cover;
      // Yosys writes `x` as a constant 0 of this name.
      const value =
        output === "$undef"
          ? wiring.unknown("an x reaches an output", place)
          : coverGates(
              wiring.net,
              cover,
              inputs.map((name) => signal(name, place)),
            );
      wiring.drive(signal(output, place), value, place);
    }
    for (const { place, words } of model.latches)
      wiring.drive(signal(words[1], place), this.#latch(words, signal, place), place);
    for (const instance of model.instances) this.#connect(instance, signal, `${path}${instance.type}.`);
    return signal;
  }

  #latch([input, name, ...rest]: readonly string[], signal: Scope, place: string): Wire {
    const { wiring } = this;
    const [type, control] = rest.length > 1 ? rest : ["re", "NIL"];
    if (type !== "re" && type !== "fe") return wiring.unknown(`${printable(name)} is a latch; ${NO_STATE}`, place);
    const { zero, one } = wiring.net;
    const clock = control === "NIL" ? zero : wiring.net.xor(signal(control, place), type === "fe" ? one : zero);
    const initial = rest.length % 2 === 1 ? ([0, 1] as const)[Number(rest.at(-1))] : undefined;
    return wiring.flipFlop({ name, place, data: signal(input, place), clock, clear: zero, initial });
  }

  #connect({ place, type, pins }: Instance, outer: Scope, path: string): void {
    const { wiring } = this;
    const [model, cell] = [this.models.get(type), this.library.get(type)];
    const part = model ?? cell;
    if (!part && [...pins].every(([pin]) => isPassivePin(pin))) return;
    if (!part)
      throw malformed(place, `the model ${printable(type)} is not defined`, {
        kind: "undefined-module",
        names: [type],
        advice: HOW_TO_DEFINE,
      });
    const [inputs, outputs] = [new Set(part.inputs), new Set(part.outputs)];
    let inner: Scope;
    if (model) inner = this.place(model, path);
    else {
      const operands = part.inputs.map((pin) => wiring.signal(path + pin, place));
      const wires = [...operands, ...cellOutputs(wiring, cell!, operands, { type, path: path.slice(0, -1), place })];
      inner = (pin) => wires[[...part.inputs, ...part.outputs].indexOf(pin)];
    }
    for (const [pin, name] of pins) {
      if (inputs.has(pin)) wiring.drive(inner(pin, place), outer(name, place), place);
      else if (outputs.has(pin)) wiring.drive(outer(name, place), inner(pin, place), place);
      else throw malformed(place, `${printable(type)} has no port ${printable(pin)}`);
    }
  }
}

function coverGates(net: Builder, { cubes, value = "1" }: Cover, inputs: Bus): Wire {
  if (cubes.length > 1 && inputs.length <= VARIABLES.length) {
    const rowsOf = (cube: string): number =>
      [...cube].reduce(
        (rows, digit, at) => (digit === "-" ? rows : rows & (digit === "1" ? VARIABLES[at] : ~VARIABLES[at])),
        ALL_ROWS,
      );
    const gate = nativeGate(
      net,
      inputs,
      cubes.reduce((rows, cube) => rows | rowsOf(cube), 0) ^ (value === "1" ? 0 : ALL_ROWS),
    );
    if (gate !== undefined) return gate;
  }
  if (cubes.length > 1 && inputs.length > 2 && inputs.length <= MAX_TABLE_INPUTS)
    return decomposed(net, inputs, coverTable(cubes, inputs.length, value));
  const terms = cubes.map((cube) => {
    const [ones, zeros] = ["1", "0"].map((digit) => inputs.filter((_, at) => cube[at] === digit));
    return net.and(joinMany(net, "and", ones), net.not(joinMany(net, "or", zeros)));
  });
  const covered = joinMany(net, "or", terms);
  return value === "1" ? covered : net.not(covered);
}

function coverTable(cubes: readonly string[], inputs: number, value: string): Uint8Array {
  const table = new Uint8Array(2 ** inputs).fill(value === "1" ? 0 : 1);
  for (const cube of cubes) {
    let [cared, ones] = [0, 0];
    for (let pin = 0; pin < inputs; pin++) {
      if (cube[pin] !== "-") cared |= 1 << pin;
      if (cube[pin] === "1") ones |= 1 << pin;
    }
    for (let row = 0; row < table.length; row++) if ((row & cared) === ones) table[row] = Number(value);
  }
  return table;
}

/** A cover may have more rows than a call can take arguments. */
const joinMany = (net: Builder, gate: "and" | "or", wires: Bus): Wire =>
  net[gate](...chunks(wires, 4096).map((some) => net[gate](...some)));
