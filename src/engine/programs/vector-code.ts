// The little of Wasm's binary format that a generated program needs: one function with one loop over vectors.
import type { Pointer } from "../../runtime/machine.js";
import { Opcode } from "./program.js";

const Instruction = { loop: 0x03, end: 0x0b, branchIf: 0x0d, get: 0x20, set: 0x21, tee: 0x22, vector: 0xfd };
const Integer = { constant: 0x41, below: 0x49, add: 0x6a };
const Vector = { load: 0x00, loadByte: 0x07, store: 0x0b };
const VECTOR_GATES = {
  [Opcode.Not]: 0x4d,
  [Opcode.And]: 0x4e,
  [Opcode.AndNot]: 0x4f,
  [Opcode.Or]: 0x50,
  [Opcode.Xor]: 0x51,
  [Opcode.Mux]: 0x52,
};
const Type = { none: 0x40, function: 0x60, vector: 0x7b, integer: 0x7f };
const Section = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** The function's parameter, which chooses a byte; the offset of the vector in hand; and then the vectors. */
const Local = { byte: 0, offset: 1, vectors: 2 };

/** LEB128. A last byte under 64 reads the same with a sign as without. */
function encoded(value: number): number[] {
  return value < 64 ? [value] : [0x80 | (value & 0x7f), ...encoded(value >>> 7)];
}

export class VectorCode {
  readonly #bytes: number[];

  constructor(locals: number) {
    this.#bytes = [2, 1, Type.integer, ...encoded(locals), Type.vector];
  }

  get(local: number): this {
    return this.#emit(Instruction.get, ...encoded(Local.vectors + local));
  }

  set(local: number): this {
    return this.#emit(Instruction.set, ...encoded(Local.vectors + local));
  }

  /** A gate of the program's instruction set, other than an adder. */
  apply(opcode: number): this {
    return this.#emit(Instruction.vector, VECTOR_GATES[opcode]);
  }

  /** The vector in hand of a plane. */
  load(plane: Pointer): void {
    this.#emit(Instruction.get, Local.offset).#access(Vector.load, plane);
  }

  loadFixed(address: Pointer): void {
    this.#emit(Integer.constant, 0).#access(Vector.load, address);
  }

  store(plane: Pointer, pushValue: () => void): void {
    this.#emit(Instruction.get, Local.offset);
    pushValue();
    this.#access(Vector.store, plane);
  }

  /** Fills the vector at `address` with the chosen byte of a plane. */
  spreadByte(plane: Pointer, address: Pointer): void {
    this.#emit(Integer.constant, 0, Instruction.get, Local.byte)
      .#access(Vector.loadByte, plane)
      .#access(Vector.store, address);
  }

  startLoop(): void {
    this.#emit(Instruction.loop, Type.none);
  }

  endLoop(step: number, end: number): void {
    this.#emit(
      Instruction.get,
      Local.offset,
      Integer.constant,
      ...encoded(step),
      Integer.add,
      Instruction.tee,
      Local.offset,
    );
    this.#emit(Integer.constant, ...encoded(end), Integer.below, Instruction.branchIf, 0, Instruction.end);
  }

  /** Compiles the function, to work on `memory`. */
  link(memory: object): (byte?: number) => void {
    const sized = (bytes: number[]): number[] => encoded(bytes.length).concat(bytes);
    const section = (id: number, onlyEntry: number[]): number[] => [id].concat(sized([1].concat(onlyEntry)));
    // The memory's import and the function's export have empty names.
    const binary = HEADER.concat(
      section(Section.types, [Type.function, 1, Type.integer, 0]),
      section(Section.imports, [0, 0, 2, 0, 0]),
      section(Section.functions, [0]),
      section(Section.exports, [0, 0, 0]),
      section(Section.code, sized(this.#bytes.concat(Instruction.end))),
    );
    const module = new WebAssembly.Module(Uint8Array.from(binary));
    const { exports } = new WebAssembly.Instance(module, { "": { "": memory as WebAssembly.Memory } });
    return exports[""] as (byte?: number) => void;
  }

  #access(instruction: number, address: Pointer): this {
    return this.#emit(Instruction.vector, instruction, 0, ...encoded(address));
  }

  #emit(...bytes: number[]): this {
    this.#bytes.push(...bytes);
    return this;
  }
}
