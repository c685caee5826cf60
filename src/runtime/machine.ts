/** An address in a machine's memory. */
export type Pointer = number;

interface Basics {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  heapStart(): Pointer;
}

type Words = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export const PAGE_BYTES = 65536;
const CACHE_LINE = 64;

/**
 * One instance of the kernels, with memory of its own. `Kernels` declares the exports that the caller uses.
 * Memory may grow on `allocate`, which detaches older views: keep pointers, and take a view when it is needed.
 */
export class Machine<Kernels> {
  readonly kernels: Kernels & Basics;
  #top: Pointer;

  /** `source` is the compiled kernels, or a stand-in for some of them. */
  constructor(source: WebAssembly.Module | NoInfer<Kernels & Basics>) {
    this.kernels = ("memory" in source ? source : new WebAssembly.Instance(source).exports) as Kernels & Basics;
    this.#top = this.kernels.heapStart();
  }

  /** Forgets every allocation, so that the memory serves other work. */
  reset(): void {
    this.#top = this.kernels.heapStart();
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
  store(words: Words): Pointer {
    const start = this.allocate(words.byteLength);
    this.bytes(start, words.byteLength).set(new Uint8Array(words.buffer, words.byteOffset, words.byteLength));
    return start;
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
