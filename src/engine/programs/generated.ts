// A program as a Wasm function of its own. The gate kernel stores each gate's plane and loads it again; here a value
// stays in a register from gate to gate. That is about three times as quick, and takes some milliseconds to compile.
import { Builder } from "../../circuit/builder.js";
import { faninsOf, ONE, ZERO, type Bus, type Netlist, type Wire } from "../../circuit/netlist.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { compile, INSTRUCTION_WORDS, Opcode, PLANE_BYTES, Program, type CompiledProgram } from "./program.js";
import { VectorCode } from "./vector-code.js";

/** Where an input is read from. With `isByte`, all its values are one byte of that plane, which `run` chooses. */
export interface Source {
  readonly plane: Pointer;
  readonly isByte?: boolean;
}

const VECTOR_BYTES = 16;

export class GeneratedProgram {
  readonly run: (byte?: number) => void;
  readonly #program: Program;
  readonly #wires: Map<Wire, Wire>;

  /** The gates of `netlist` that lead from the wires in `sources` to `roots`, on the first `bytes` of each plane. */
  constructor(machine: Machine, netlist: Netlist, sources: ReadonlyMap<Wire, Source>, roots: Bus, bytes = PLANE_BYTES) {
    const net = new Builder();
    const wires = new Map([
      [ZERO, ZERO],
      [ONE, ONE],
      ...[...sources.keys()].map((wire) => [wire, net.input(1)[0]] as const),
    ]);
    copyDepthFirst(netlist, roots, net, wires);
    const compiled = compile(
      net.netlist,
      roots.map((root) => wires.get(root)!),
    );
    this.#wires = wires;
    this.#program = new Program(machine, compiled);
    this.run = codeOf(machine, compiled, this.#program, [...sources.values()], bytes).link(machine.kernels.memory);
  }

  planeOf(root: Wire): Pointer {
    return this.#program.planeOf(this.#wires.get(root)!);
  }

  planeList(roots: Bus): Pointer {
    return this.#program.planeList(roots.map((root) => this.#wires.get(root)!));
  }
}

/** In this order a value is soon used, and so few need a register at once. */
function copyDepthFirst(netlist: Netlist, roots: Bus, net: Builder, wires: Map<Wire, Wire>): void {
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const node = pending.at(-1)!;
    const fanins = wires.has(node) ? [] : faninsOf(netlist, node);
    const missing = fanins.filter((fanin) => !wires.has(fanin));
    if (missing.length > 0) {
      pending.push(...missing);
      continue;
    }
    const [x, y = ZERO, z = ZERO] = fanins.map((fanin) => wires.get(fanin)!);
    if (!wires.has(node)) wires.set(node, net.gate(netlist.gates[node], x, y, z));
    pending.pop();
  }
}

/** Each plane of the compiled program becomes a local, but for the inputs, which are loaded wherever they are used. */
function codeOf(
  machine: Machine,
  compiled: CompiledProgram,
  program: Program,
  sources: readonly Source[],
  bytes: number,
): VectorCode {
  const { code, planes, rootPlanes } = compiled;
  const firstGate = 2 + sources.length;
  const [first, second, third] = [planes, planes + 1, planes + 2];
  const out = new VectorCode(planes + 3);
  const addressOf = (plane: number): Pointer => program.inputs + (plane - 2) * PLANE_BYTES;
  const spread = machine.allocate(VECTOR_BYTES * sources.length);
  sources.forEach(({ plane, isByte }, index) => isByte && out.spreadByte(plane, spread + VECTOR_BYTES * index));
  const push = (plane: number): void => {
    const source = sources[plane - 2];
    if (plane >= firstGate) out.get(plane);
    else if (source?.isByte) out.loadFixed(spread + VECTOR_BYTES * (plane - 2));
    else out.load(source?.plane ?? addressOf(plane));
  };

  // A root is stored as soon as it is final.
  const results = new Set(rootPlanes.values());
  const lastWrites = new Map<number, number>();
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) lastWrites.set(code[at + 1], at).set(code[at + 5], at);
  const store = (plane: number): void => out.store(addressOf(plane), () => push(plane));

  out.startLoop();
  for (const plane of results) if (plane >= 2 && plane < firstGate) store(plane);
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) {
    const [opcode, result, x, y, z, carry] = code.subarray(at, at + INSTRUCTION_WORDS);
    if (opcode === Opcode.Add || opcode === Opcode.AddNot) {
      [x, y, z].forEach((plane, pin) => (push(plane), out.set(first + pin)));
      out.get(first).get(second).apply(Opcode.And);
      out.get(first).get(second).apply(Opcode.Xor).set(first);
      out
        .get(first)
        .get(third)
        .apply(opcode === Opcode.Add ? Opcode.And : Opcode.AndNot)
        .apply(Opcode.Or)
        .set(carry);
      out.get(first).get(third).apply(Opcode.Xor).set(result);
    } else {
      for (const plane of opcode === Opcode.Mux ? [y, z, x] : opcode === Opcode.Not ? [x] : [x, y]) push(plane);
      out.apply(opcode).set(result);
    }
    for (const plane of [result, carry])
      if (plane >= firstGate && results.has(plane) && lastWrites.get(plane) === at) store(plane);
  }
  out.endLoop(VECTOR_BYTES, bytes);
  return out;
}
