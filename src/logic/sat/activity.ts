/** Quicker than the usual 0.95, with which a proof about a prefix adder's carry can take twenty times the work. */
const DECAY = 0.85;
const RESCALE_ABOVE = 1e100;

/** A heap of variables with the one most active in recent conflicts on top (VSIDS). Among equals the first made wins. */
export class ActivityHeap {
  readonly #activity: number[] = [];
  readonly #heap: number[] = [];
  /** By variable: where it stands in the heap, or −1. */
  readonly #places: number[] = [];
  #increment = 1;

  addVariable(): void {
    this.#activity.push(0);
    this.insert(this.#places.push(-1) - 1);
  }

  insert(variable: number): void {
    if (this.#places[variable] < 0) this.#raise(variable, this.#heap.push(variable) - 1);
  }

  pop(): number | undefined {
    const heap = this.#heap;
    const last = heap.pop();
    if (last === undefined) return undefined;
    const top = heap.length > 0 ? heap[0] : last;
    if (top !== last) this.#sink(last);
    this.#places[top] = -1;
    return top;
  }

  bump(variable: number): void {
    this.#activity[variable] += this.#increment;
    if (this.#places[variable] >= 0) this.#raise(variable, this.#places[variable]);
  }

  /** Makes later bumps count for more, which is the same as letting all earlier ones fade. */
  decay(): void {
    this.#increment /= DECAY;
    if (this.#increment < RESCALE_ABOVE) return;
    this.#increment /= RESCALE_ABOVE;
    this.#activity.forEach((value, variable, all) => (all[variable] = value / RESCALE_ABOVE));
  }

  #precedes(x: number, y: number): boolean {
    return this.#activity[x] > this.#activity[y] || (this.#activity[x] === this.#activity[y] && x < y);
  }

  #raise(variable: number, at: number): void {
    for (; at > 0 && this.#precedes(variable, this.#heap[(at - 1) >> 1]); at = (at - 1) >> 1)
      this.#put(this.#heap[(at - 1) >> 1], at);
    this.#put(variable, at);
  }

  #sink(variable: number): void {
    const heap = this.#heap;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#precedes(heap[child + 1], heap[child])) child++;
      if (!this.#precedes(heap[child], variable)) break;
      this.#put(heap[child], at);
    }
    this.#put(variable, at);
  }

  #put(variable: number, at: number): void {
    this.#heap[at] = variable;
    this.#places[variable] = at;
  }
}
