import { resize } from "../../blocks/bus.js";
import type { Port } from "../../circuit/circuit.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { chunks, range, sum } from "../../support/arrays.js";
import { cellOutputs, HOW_TO_DEFINE, isPassivePin, NO_STATE, type CellLibrary } from "../cells/library.js";
import type { Deadline } from "../deadline.js";
import type { Draft } from "../draft.js";
import { checkHierarchy } from "../hierarchy.js";
import { checkLimit, LIMITS } from "../limits.js";
import { baseName, listOf, malformed, printable } from "../source.js";
import { Wiring } from "../wiring.js";
import { findLatches, isFromBlock, type Held } from "./latches.js";
import { addTerms, OPERATORS } from "./operators.js";
import { digitsOf, isSigned, isWritten, plain, valueOf, widthOf } from "./rtlil.js";
import type { RtlCell, RtlModule, RtlWire, Signal } from "./rtlil.js";

/** An attribute on a port that is an array: how many words it has, negated if their indices ascend. */
export const WORDS_ATTRIBUTE = "inexact_words";

/** What a loop displays if it would go on after its last unrolled turn. */
export const UNFINISHED_LOOP = "inexact$unfinished";

export interface Design {
  readonly file: string;
  readonly modules: ReadonlyMap<string, RtlModule>;
  /** The behaviour of the modules that are only declared. */
  readonly library: CellLibrary;
  /** Turns Yosys's `src` attribute into a file and a line. */
  readonly placeOf: (src: string | undefined) => string;
  readonly deadline: Deadline;
}

/** The inputs for which a loop needs more turns than were unrolled. No output has a value then. */
interface Overrun {
  readonly when: Wire;
  readonly unknown: Wire;
}

/** Cells that only a simulator acts on. */
const PASSIVE = /^\$(print|check|assert|assume|cover|scopeinfo|spec)/;

/** An instance that needs no definition, since it is connected to no logic. */
const isInert = ({ type, pins }: RtlCell): boolean =>
  isWritten(type) && [...pins].every(([pin, signal]) => widthOf(signal) === 0 || isPassivePin(plain(pin)));

const moduleName = ({ name, attributes }: RtlModule): string => attributes.hdlname?.slice(1, -1) ?? plain(name);

/** Builds the gates of an elaborated design just as it gives them. */
export function flatten(design: Design, top: RtlModule, name: string): Draft {
  checkDefined(design);
  checkHierarchy(design.file, top, (module) => ({
    name: moduleName(module),
    size: sum([...module.wires.values()].map(({ width }) => width)),
    children: module.cells.flatMap(({ type }) => design.modules.get(type) ?? []),
  }));
  const wiring = new Wiring(design.file);
  const instance = new Instance({ ...design, overruns: [] }, wiring, top, "");
  const wires = [...top.wires.values()].filter(({ direction }) => direction).sort((x, y) => x.position - y.position);
  const isOutput = (wire: RtlWire): boolean =>
    wire.direction === "output" || (wire.direction === "inout" && wiring.isDriven(instance.bitsOf(wire)[0]));
  const ports = (wire: RtlWire): Port[] => portsOf(wire, instance.bitsOf(wire));
  const unlessOverrun = (wire: Wire): Wire =>
    instance.design.overruns.reduce((value, { when, unknown }) => wiring.net.mux(when, unknown, value), wire);
  return wiring.resolve(
    name,
    wires.filter((wire) => !isOutput(wire)).flatMap(ports),
    wires
      .filter(isOutput)
      .flatMap(ports)
      .map((port) => ({ ...port, wires: port.wires.map(unlessOverrun) })),
  );
}

/** Names every module that is missing, each where it is first used. */
function checkDefined({ modules, placeOf }: Design): void {
  const missing = [...modules.values()]
    .flatMap(({ cells }) => cells.filter((cell) => isWritten(cell.type) && !modules.has(cell.type) && !isInert(cell)))
    .map(({ type, attributes }) => ({ name: plain(type), place: placeOf(attributes.src) }))
    .sort((x, y) => x.place.localeCompare(y.place, "en", { numeric: true }));
  const firstUses = new Map<string, string>();
  for (const { name, place } of missing) if (!firstUses.has(name)) firstUses.set(name, place);
  if (firstUses.size === 0) return;
  const [[name, place], ...others] = firstUses;
  const more =
    others.length > 0 ? `, nor ${listOf(others.map(([name, place]) => `${name} (${baseName(place)})`))}` : "";
  throw malformed(place, `the module ${printable(name)} is not defined${more}`, {
    kind: "undefined-module",
    names: [name, ...others.map(([name]) => name)],
    advice: HOW_TO_DEFINE,
  });
}

/** A port, or one for each word of an array. */
function portsOf({ name, signed, attributes }: RtlWire, wires: Bus): Port[] {
  const words = Number.parseInt([...digitsOf(attributes[WORDS_ATTRIBUTE] ?? "1")].reverse().join(""), 2) | 0;
  if (!(Math.abs(words) > 1)) return [{ name: plain(name), signed, wires }];
  const parts = chunks(wires, wires.length / Math.abs(words));
  return (words > 0 ? parts : parts.reverse()).map((wires, index) => ({
    name: `${plain(name)}[${index}]`,
    signed,
    wires,
  }));
}

/** One copy of a module, built as it is constructed. */
class Instance {
  readonly #bits = new Map<RtlWire, Bus>();
  /** The `$add` cells by the temporary wire that each drives. */
  readonly #sums = new Map<RtlWire, RtlCell>();
  readonly #latches: ReadonlyMap<Wire, Held>;

  constructor(
    readonly design: Design & { readonly overruns: Overrun[] },
    readonly wiring: Wiring,
    readonly module: RtlModule,
    readonly path: string,
  ) {
    for (const wire of module.wires.values()) this.#declare(wire);
    this.#latches = findLatches(module, (wire) => this.bitsOf(wire), design.deadline);
    for (const cell of module.cells) {
      const [result] = cell.type === "$add" ? cell.pins.get("\\Y")! : [];
      if (typeof result === "object" && !isWritten(result.wire.name)) this.#sums.set(result.wire, cell);
    }
    for (const cell of module.cells) this.#place(cell);
    for (const [target, value] of module.assignments) {
      // Yosys keeps no line for an assignment, but the wire of an expression has one.
      const wires = [...value, ...target].flatMap((chunk) => (typeof chunk === "string" ? [] : chunk.wire));
      const located = wires.find(({ name, attributes }) => !isWritten(name) && attributes.src) ?? wires.at(-1);
      const place = design.placeOf(located?.attributes.src ?? module.attributes.src);
      const isBlock = isFromBlock(value);
      this.#drive(target, this.#choices(this.#read(value, place, target), target, place), place, isBlock);
    }
    for (const wire of module.wires.values()) this.#initialise(wire);
  }

  bitsOf(wire: RtlWire): Bus {
    return this.#bits.get(wire)!;
  }

  #declare(wire: RtlWire): void {
    const { name, width, offset, ascending, attributes } = wire;
    const index = (bit: number): string => (width > 1 ? `[${offset + (ascending ? width - 1 - bit : bit)}]` : "");
    const nameOf = isWritten(name) ? (bit: number) => this.path + plain(name) + index(bit) : undefined;
    this.#bits.set(wire, this.wiring.declare(width, { place: this.design.placeOf(attributes.src), nameOf }));
  }

  /** A variable that only an initial value sets is a constant. */
  #initialise(wire: RtlWire): void {
    const { init, src } = wire.attributes;
    if (init === undefined) return;
    const place = this.design.placeOf(src);
    const values = this.#read([digitsOf(init)], place);
    this.bitsOf(wire).forEach(
      (signal, bit) => this.wiring.isDriven(signal) || this.wiring.drive(signal, values[bit], place),
    );
  }

  #read(signal: Signal = [], place: string, target: Signal = []): Bus {
    const constant = (digit: string): Wire => {
      if (digit === "0" || digit === "1") return digit === "1" ? ONE : ZERO;
      return this.wiring.unknown(
        `${this.#nameOf(target) ?? "an expression"} takes the value ${digit === "z" ? "z" : "x"}`,
        place,
      );
    };
    return signal.flatMap((chunk) =>
      typeof chunk === "string"
        ? [...chunk].map(constant)
        : this.bitsOf(chunk.wire).slice(chunk.low, chunk.low + chunk.width),
    );
  }

  #nameOf([chunk]: Signal): string | undefined {
    if (typeof chunk !== "object") return undefined;
    // The values that a process gives to `y` are on wires such as `$1\y[3:0]`.
    const name = isWritten(chunk.wire.name)
      ? plain(chunk.wire.name)
      : /^\$\d+\\(.+)\[\d+:\d+\]/.exec(chunk.wire.name)?.[1];
    return name && printable(this.path + name);
  }

  #drive(target: Signal = [], value: Bus, place: string, isBlock = false): void {
    this.#read(target, place).forEach((signal, bit) => {
      if (signal > ONE) this.wiring.drive(signal, value[bit] ?? ZERO, place, isBlock);
      else throw malformed(place, "an output is connected to a constant");
    });
  }

  #place(cell: RtlCell): void {
    const place = this.design.placeOf(cell.attributes.src ?? this.module.attributes.src);
    this.design.deadline.check();
    const module = this.design.modules.get(cell.type);
    if (module) return this.#instantiate(cell, module, place);
    if (isInert(cell)) return;
    if (cell.parameters.get("FORMAT")?.includes(UNFINISHED_LOOP)) return this.#overrun(cell, place);
    // The flip-flop of a user-defined primitive has one signal that forces it, to the value of its set input.
    const isPrimitive = cell.type === "$aldff" && this.module.wires.has("\\inexact$forced");
    if (cell.type === "$dff" || cell.type === "$adff" || isPrimitive) return this.#register(cell, place);
    if (cell.pins.has("\\Q")) return this.#hold(cell, place);
    if (!PASSIVE.test(cell.type)) this.#drive(cell.pins.get("\\Y"), this.#compute(cell, place), place);
  }

  #overrun({ pins }: RtlCell, place: string): void {
    const problem = `this loop goes on past the limit of ${LIMITS.whileTurns} turns`;
    const [when] = this.#read(pins.get("\\EN"), place);
    this.design.overruns.push({ when, unknown: this.wiring.unknown(problem, place) });
  }

  #compute(cell: RtlCell, place: string): Bus {
    const { wiring } = this;
    const { type, pins, parameters } = cell;
    const width = widthOf(pins.get("\\Y") ?? []);
    if (type === "$add") return addTerms(wiring.net, this.#terms(cell, width, place));
    // No wire of a sound circuit is ever `x` or `z`, which is what `a === 1'bx` asks.
    const isOpen = (pin: string): boolean =>
      pins.get(pin)!.some((chunk) => typeof chunk === "string" && /[xz]/.test(chunk));
    if ((type === "$eqx" || type === "$nex") && isOpen("\\A") !== isOpen("\\B")) return [type === "$nex" ? ONE : ZERO];
    const lower = OPERATORS[type];
    if (!lower) throw malformed(place, `Yosys makes a ${type} cell of this, and ${NO_STATE}`);
    const read = (pin: string): Bus => this.#read(pins.get(pin), place, pins.get("\\Y"));
    const [a, b] = ["\\A", "\\B"].map((pin) => this.#choices(read(pin), pins.get("\\Y"), place));
    checkLimit(place, Math.max(a.length, b.length, width), LIMITS.portBits, "bits in an expression");
    if (/mul|div|mod|pow/.test(type))
      wiring.checkRoom(4 * a.length * b.length * (type === "$pow" && a.some((wire) => wire > ONE) ? width : 1));
    const [aSigned, bSigned] = ["A_SIGNED", "B_SIGNED"].map((name) => parameters.get(name) === "1");
    const unknown = (): Wire => wiring.unknown("an index is out of range", place);
    return lower(wiring.net, { a, b, select: read("\\S"), aSigned, bSigned, width, unknown });
  }

  /** The terms of a sum, through one sum inside it, so that `a + b + cin` becomes one row of full adders. */
  #terms({ pins, parameters }: RtlCell, width: number, place: string, opens = true): Bus[] {
    return ["A", "B"].flatMap((pin) => {
      const signal = pins.get(`\\${pin}`)!;
      const [chunk] = signal;
      const inner = typeof chunk === "object" && chunk.low === 0 && chunk.width >= width && this.#sums.get(chunk.wire);
      if (inner && opens && this.#isCarryChain(inner, pins.get(pin === "A" ? "\\B" : "\\A")!))
        return this.#terms(inner, width, place, false);
      return [resize(this.#read(signal, place), width, parameters.get(`${pin}_SIGNED`) === "1")];
    });
  }

  #isCarryChain({ pins }: RtlCell, other: Signal): boolean {
    const isOneBit = (signal: Signal): boolean =>
      this.#read(signal, "").every((wire, bit) => bit === 0 || wire === ZERO);
    return [pins.get("\\A")!, pins.get("\\B")!, other].some(isOneBit);
  }

  #register({ pins, parameters }: RtlCell, place: string): void {
    const { net } = this.wiring;
    const target = pins.get("\\Q")!;
    const active = (pin: string): Wire => {
      const [wire] = this.#read(pins.get(`\\${pin}`), place);
      return wire === undefined ? ZERO : net.xor(wire, parameters.get(`${pin}_POLARITY`)!.endsWith("0") ? ONE : ZERO);
    };
    const clear = net.or(active("ARST"), active("ALOAD"));
    const shared = { name: this.#nameOf(target) ?? "a flip-flop", place, clock: active("CLK"), clear };
    const digits = digitsOf(parameters.get("ARST_VALUE") ?? "0");
    const forced = this.#read(pins.get("\\AD"), place);
    const initials = target.flatMap((chunk) =>
      typeof chunk === "string"
        ? []
        : range(chunk.low, chunk.low + chunk.width).map((bit) => digitsOf(chunk.wire.attributes.init ?? "1'x")[bit]),
    );
    const values = this.#read(pins.get("\\D"), place, target).map((wire, bit) =>
      this.wiring.flipFlop({
        ...shared,
        data: net.mux(clear, forced[bit] ?? (digits[bit] === "1" ? ONE : ZERO), wire),
        initial: initials[bit] === "1" ? 1 : initials[bit] === "0" ? 0 : undefined,
      }),
    );
    this.#drive(target, values, place);
  }

  #hold({ pins }: RtlCell, place: string): void {
    const target = pins.get("\\Q")!;
    const problem = `${this.#nameOf(target) ?? "a variable"} is a flip-flop with an asynchronous load or set`;
    const stored = this.wiring.unknown(`${problem}; ${NO_STATE}`, place);
    this.#drive(
      target,
      range(widthOf(target)).map(() => stored),
      place,
    );
  }

  /**
   * The words that `target` may take, with an unknown in place of a variable's own old value. Such a latch is harmless
   * as long as it is open, which the search for unknown values settles.
   */
  #choices(values: Bus, target: Signal | undefined, place: string): Bus {
    if (this.#latches.size === 0) return values;
    const targets = this.#read(target, place);
    return values.map((value, at) => {
      const held = this.#latches.get(targets[at % targets.length]);
      if (held?.bit !== value) return value;
      const name = printable(this.path + plain(held.variable.name));
      return this.wiring.unknown(`${name} is a latch, as some path does not assign it; ${NO_STATE}`, place);
    });
  }

  /** A bit of a port, such as `CI` or `S[2]`. */
  #pin(name: string): Wire | undefined {
    const [, bus = name, bit = 0] = (!this.module.wires.has(`\\${name}`) && /^(.+)\[(\d+)\]$/.exec(name)) || [];
    const wire = this.module.wires.get(`\\${bus}`);
    return wire && this.bitsOf(wire)[Number(bit)];
  }

  #instantiate(cell: RtlCell, module: RtlModule, place: string): void {
    const { design, wiring } = this;
    const inner = new Instance(design, wiring, module, `${this.path}${plain(cell.name)}.`);
    const type = moduleName(module);
    const standard = module.attributes.blackbox && design.library.get(type);
    if (standard) {
      const use = {
        type,
        path: this.path + plain(cell.name),
        place,
        parameter: (name: string) => valueOf(module.parameters.get(name)),
      };
      const values = cellOutputs(
        wiring,
        standard,
        standard.inputs.map((pin) => inner.#pin(pin)!),
        use,
      );
      standard.outputs.forEach((pin, at) => wiring.drive(inner.#pin(pin)!, values[at], place));
    }
    wiring.census.add(type, (pin) => inner.#pin(pin));
    // With inputs of its own, an instance shares no gate with its twins.
    const isKept = [module, cell].some(({ attributes }) => /1$|yes|true/i.test(attributes.keep_hierarchy ?? ""));
    for (const [name, signal] of cell.pins) {
      const port = module.wires.get(name);
      if (!port && standard && isPassivePin(plain(name))) continue;
      if (!port?.direction)
        throw malformed(place, `${printable(moduleName(module))} has no port ${printable(plain(name))}`);
      const bits = inner.bitsOf(port);
      // As in a simulator, a port that the module drives is an output, whatever it is declared as.
      if (port.direction === "output" || bits.every((bit) => wiring.isDriven(bit)))
        this.#drive(signal, resize(bits, widthOf(signal), port.signed), place);
      else if (widthOf(signal) > 0)
        resize(this.#read(signal, place), bits.length, isSigned(signal)).forEach((wire, bit) =>
          wiring.drive(bits[bit], isKept ? wiring.net.keep(wire) : wire, place),
        );
    }
  }
}
