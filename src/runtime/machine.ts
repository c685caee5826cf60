import type { Kernels as CoreKernels } from "#abi/core";

/** An address in a machine's memory. */
export type Pointer = number;

interface Basics {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  heapStart(): Pointer;
}

/** Compiled kernels. `kernels` is never set: it carries the type of their functions. */
export type KernelModule<Kernels = CoreKernels> = WebAssembly.Module & { readonly kernels?: Kernels };

/**
 * An `@unmanaged` class of assembly/, as `#abi/NAME` exports it: each field's offset, and its type in a `DataView`.
 * `given` and `all` carry the types of the `readonly` fields, which the host writes, and of all fields.
 */
export interface Layout<Given, All> {
  readonly bytes: number;
  readonly fields: Readonly<Record<string, readonly [offset: number, type: string]>>;
  readonly given?: Given;
  readonly all?: All;
}

export const PAGE_BYTES = 65536;
const CACHE_LINE = 64;

/** One machine of each module is kept for the next borrower, since making one costs more than a small job does. */
const spares = new WeakMap<object, Machine<unknown>>();
const MAX_SPARE_BYTES = 16 * 2 ** 20;

/**
 * One instance of the kernels, with memory of its own.
 * Memory may grow on `allocate`, which detaches older views: keep pointers, and take a view when it is needed.
 */
export class Machine<Kernels = CoreKernels> {
  readonly kernels: Kernels & Basics;
  readonly #source: object;
  #top: Pointer;

  /** `source` is the compiled kernels, or a stand-in for some of them. */
  constructor(source: KernelModule<Kernels> | NoInfer<Kernels & Basics>) {
    this.kernels = ("memory" in source ? source : new WebAssembly.Instance(source).exports) as Kernels & Basics;
    this.#source = source;
    this.#top = this.kernels.heapStart();
  }

  /** An empty machine, which may have been used before. */
  static borrow<Kernels = CoreKernels>(module: KernelModule<Kernels>): Machine<Kernels> {
    const spare = spares.get(module) as Machine<Kernels> | undefined;
    spares.delete(module);
    return spare?.reset() ?? new Machine<Kernels>(module);
  }

  /** Leaves the machine to the next borrower. */
  giveBack(): void {
    if (this.kernels.memory.buffer.byteLength <= MAX_SPARE_BYTES) spares.set(this.#source, this);
  }

  /** Forgets every allocation, so that the memory serves other work. */
  reset(): this {
    this.#top = this.kernels.heapStart();
    return this;
  }

  /** Zeroed memory that starts on a cache line. */
  allocate(bytes: number): Pointer {
    const start = Math.ceil(this.#top / CACHE_LINE) * CACHE_LINE;
    this.#top = start + bytes;
    const missing = this.#top - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.bytes(start, bytes).fill(0);
    return start;
  }

  /** Allocates a copy of `words`. */
  store(words: ArrayBufferView): Pointer {
    const start = this.allocate(words.byteLength);
    this.bytes(start, words.byteLength).set(new Uint8Array(words.buffer, words.byteOffset, words.byteLength));
    return start;
  }

  /** Stores records one after the other. The fields that are the kernels' own start at 0. */
  storeRecords<Given extends object>(layout: Layout<Given, unknown>, ...records: NoInfer<Given>[]): Pointer {
    const start = this.allocate(layout.bytes * records.length);
    const view = new DataView(this.kernels.memory.buffer, start);
    records.forEach((record, index) => {
      for (const [name, value] of Object.entries(record)) {
        const [offset, type] = layout.fields[name];
        view[`set${type}` as "setInt32"](index * layout.bytes + offset, value as number, true);
      }
    });
    return start;
  }

  readRecord<All>({ fields }: Layout<unknown, All>, at: Pointer): All {
    const view = new DataView(this.kernels.memory.buffer, at);
    const record: Record<string, number> = {};
    for (const name in fields) record[name] = view[`get${fields[name][1]}` as "getInt32"](fields[name][0], true);
    return record as All;
  }

  bytes(at: Pointer, count: number): Uint8Array {
    return new Uint8Array(this.kernels.memory.buffer, at, count);
  }

  int32s(at: Pointer, count: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, at, count);
  }

  uint32s(at: Pointer, count: number): Uint32Array {
    return new Uint32Array(this.kernels.memory.buffer, at, count);
  }

  int64s(at: Pointer, count: number): BigInt64Array {
    return new BigInt64Array(this.kernels.memory.buffer, at, count);
  }

  float64s(at: Pointer, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, at, count);
  }
}
