import {
  ADD,
  ADD_NOT,
  AND,
  AND_NOT,
  BLOCK_BITS,
  BLOCK_INPUTS,
  INSTRUCTION_BYTES,
  LANE_BYTES,
  MUX,
  NOT,
  OR,
  PLANE_BYTES,
  XOR,
} from "#abi/core";
import { coneOf, Gate, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import type { Machine, Pointer } from "../../runtime/machine.js";

export { BLOCK_BITS, BLOCK_INPUTS, LANE_BYTES, PLANE_BYTES };

export const Opcode = { And: AND, AndNot: AND_NOT, Or: OR, Xor: XOR, Not: NOT, Mux: MUX, Add: ADD, AddNot: ADD_NOT };
export const INSTRUCTION_WORDS = INSTRUCTION_BYTES / 4;

/** Twice the number of a value, plus 1 if the wire is its inverse: inverters cost no instruction. */
type Literal = number;

/**
 * Instructions over numbered values, in the form [opcode, out, x, y, z, carry].
 * Values 0 and 1 are the constants, and the netlist's inputs follow.
 */
class Assembler {
  readonly code: number[] = [];
  values: number;
  readonly #inverses = new Map<number, number>([[ZERO, ONE]]);

  constructor(inputs: number) {
    this.values = 2 + inputs;
  }

  /** A value that holds the literal itself. */
  plain(literal: Literal): number {
    const value = literal >> 1;
    if (!(literal & 1)) return value;
    if (!this.#inverses.has(value)) this.#inverses.set(value, this.#emit(Opcode.Not, value) >> 1);
    return this.#inverses.get(value)!;
  }

  and(x: Literal, y: Literal): Literal {
    if (x & y & 1) return this.#emit(Opcode.Or, x >> 1, y >> 1) ^ 1;
    if (x & 1) return this.#emit(Opcode.AndNot, y >> 1, x >> 1);
    return this.#emit(y & 1 ? Opcode.AndNot : Opcode.And, x >> 1, y >> 1);
  }

  xor(x: Literal, y: Literal): Literal {
    return this.#emit(Opcode.Xor, x >> 1, y >> 1) ^ ((x ^ y) & 1);
  }

  mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    if (select & 1) return this.mux(select ^ 1, ifZero, ifOne);
    const flip = ifOne & ifZero & 1;
    return this.#emit(Opcode.Mux, select >> 1, this.plain(ifOne ^ flip), this.plain(ifZero ^ flip)) ^ flip;
  }

  /** The sum and the carry. Inverting all inputs of a full adder inverts both outputs. */
  add(x: Literal, y: Literal, z: Literal): [Literal, Literal] {
    if ((x ^ y) & 1) return this.add(z, x, y);
    const sum = this.#emit((x ^ z) & 1 ? Opcode.AddNot : Opcode.Add, x >> 1, y >> 1, z >> 1);
    this.code[this.code.length - 1] = this.values;
    return [sum ^ (z & 1), (2 * this.values++) ^ (x & 1)];
  }

  #emit(opcode: number, x: number, y = ZERO, z = ZERO): Literal {
    this.code.push(opcode, this.values, x, y, z, ZERO);
    return 2 * this.values++;
  }
}

function assemble(
  netlist: Netlist,
  roots: readonly Wire[],
  inputs: number,
): { assembler: Assembler; results: number[] } {
  const { gates, fanins } = netlist;
  const assembler = new Assembler(inputs);
  const needed = coneOf(netlist, roots);
  const literals = new Int32Array(gates.length);
  literals[ONE] = 1;
  for (let node = 2, nextInput = 2, at = 6; node < gates.length; node++, at += 3) {
    const gate = gates[node];
    if (gate === Gate.Input) literals[node] = 2 * nextInput++;
    if (gate === Gate.Input || !needed[node]) continue;
    const x = literals[fanins[at]];
    const y = literals[fanins[at + 1]];
    const z = literals[fanins[at + 2]];
    if (gate === Gate.Not) literals[node] = x ^ 1;
    else if (gate === Gate.Keep) literals[node] = x;
    else if (gate === Gate.And || gate === Gate.HalfCarry) literals[node] = assembler.and(x, y);
    else if (gate === Gate.Or) literals[node] = assembler.and(x ^ 1, y ^ 1) ^ 1;
    else if (gate === Gate.Xor || gate === Gate.HalfSum) literals[node] = assembler.xor(x, y);
    else if (gate === Gate.Mux) literals[node] = assembler.mux(x, y, z);
    else {
      const [sum, carry] = assembler.add(x, y, z);
      literals[node] = gate === Gate.FullSum ? sum : carry;
      if (!isCarryOf(netlist, node + 1, node)) continue;
      literals[node + 1] = carry;
      needed[node + 1] = 0;
    }
  }
  return { assembler, results: roots.map((root) => assembler.plain(literals[root])) };
}

/** A builder puts a full adder's carry right after its sum. */
function isCarryOf({ gates, fanins }: Netlist, carry: Wire, sum: Wire): boolean {
  const hasSamePin = (pin: number): boolean => fanins[3 * carry + pin] === fanins[3 * sum + pin];
  return gates[carry] === Gate.FullCarry && hasSamePin(0) && hasSamePin(1) && hasSamePin(2);
}

/** Gives each value a plane, and reuses a plane after its last reader so that the working set stays in cache. */
export function assignSlots(
  { code, values }: Pick<Assembler, "code" | "values">,
  fixed: number,
  results: number[],
): { slots: Int32Array; count: number } {
  const lastRead = new Int32Array(values).fill(-1);
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS)
    lastRead[code[at + 2]] = lastRead[code[at + 3]] = lastRead[code[at + 4]] = at;
  for (const value of results) lastRead[value] = code.length;

  const slots = new Int32Array(values);
  for (let value = 0; value < fixed; value++) slots[value] = value;
  const free: number[] = [];
  let count = fixed;
  const release = (value: number, at: number): void => {
    if (value < fixed || lastRead[value] !== at) return;
    lastRead[value] = code.length;
    free.push(slots[value]);
  };
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) {
    for (let pin = 2; pin <= 4; pin++) release(code[at + pin], at);
    slots[code[at + 1]] = free.pop() ?? count++;
    if (code[at + 5] !== ZERO) slots[code[at + 5]] = free.pop() ?? count++;
    release(code[at + 1], -1);
    release(code[at + 5], -1);
  }
  return { slots, count };
}

/** The gates that some wires need, as instructions over numbered planes. It is plain data, and fits any machine. */
export interface CompiledProgram {
  /** Planes 0 and 1 are the constants, and the netlist's inputs follow. */
  readonly code: Int32Array;
  readonly planes: number;
  readonly rootPlanes: ReadonlyMap<Wire, number>;
}

export function compile(netlist: Netlist, roots: readonly Wire[]): CompiledProgram {
  const inputs = netlist.gates.reduce((count, gate) => count + (gate === Gate.Input ? 1 : 0), 0);
  const { assembler, results } = assemble(netlist, roots, inputs);
  const { slots, count } = assignSlots(assembler, 2 + inputs, results);
  const code = new Int32Array(assembler.code);
  for (let at = 0; at < code.length; at++) if (at % INSTRUCTION_WORDS !== 0) code[at] = slots[code[at]];
  return { code, planes: count, rootPlanes: new Map(roots.map((root, index) => [root, slots[results[index]]])) };
}

/** A compiled program, loaded into a machine. */
export class Program {
  /** The planes of the netlist's inputs, one after the other. The program never writes them. */
  readonly inputs: Pointer;
  readonly code: Pointer;
  readonly length: number;
  readonly #machine: Machine;
  readonly #planes = new Map<Wire, Pointer>();

  /** With `inputPlanes`, the inputs are read from there, and `inputs` is of no use. */
  constructor(
    machine: Machine,
    { code, planes: count, rootPlanes }: CompiledProgram,
    inputPlanes?: readonly Pointer[],
  ) {
    const base = machine.allocate(count * PLANE_BYTES);
    machine.bytes(base + PLANE_BYTES, PLANE_BYTES).fill(0xff);
    const planes = new Int32Array(count).map((_, plane) => base + plane * PLANE_BYTES);
    if (inputPlanes) planes.set(inputPlanes, 2);

    this.code = machine.allocate(4 * code.length);
    const words = machine.int32s(this.code, code.length);
    for (let at = 0; at < code.length; at++) words[at] = at % INSTRUCTION_WORDS === 0 ? code[at] : planes[code[at]];
    this.#planes.set(ZERO, base);
    for (const [root, plane] of rootPlanes) this.#planes.set(root, planes[plane]);
    this.#machine = machine;
    this.inputs = base + 2 * PLANE_BYTES;
    this.length = code.length / INSTRUCTION_WORDS;
  }

  run(): void {
    this.#machine.kernels.runGates(this.code, this.length);
  }

  /** Where a root's values are after `run`. */
  planeOf(root: Wire): Pointer {
    return this.#planes.get(root)!;
  }

  /** Stores the addresses of some roots' planes, padded with the zero plane to whole bytes of a word. */
  planeList(roots: readonly Wire[]): Pointer {
    const list = new Int32Array(8 * Math.ceil(roots.length / 8)).fill(this.planeOf(ZERO));
    roots.forEach((root, index) => (list[index] = this.planeOf(root)));
    return this.#machine.store(list);
  }
}

/** The value of a plane on one input of the block. */
export function planeBit(machine: Machine<unknown>, plane: Pointer, input: number): number {
  return (machine.bytes(plane + 16 * (input >> 7) + (input & 15), 1)[0] >> ((input >> 4) & 7)) & 1;
}
