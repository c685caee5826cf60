// Makes a gate anew from the other nodes of its window, after Mishchenko and Brayton, "Scalable Logic Synthesis using
// a Simple Circuit Structure". A function is an AND of factors if each is 1 wherever the function is, and each of its
// zeros is ruled out by some factor. An OR is the same for the inverse.
import { Gate } from "../../circuit/netlist.js";
import { countOnes } from "../../support/integers.js";
import type { Literal } from "../gate-graph.js";
import { AND_SIZE, HALF_ADDER_SAVING, XOR_SIZE } from "./estimates.js";
import type { Replacement } from "./replacement.js";
import { WORDS, type Window } from "./window.js";

/** Twice the place of a divisor in its window, plus 1 for its inverse. */
type Place = number;

/** The inverse of a gate on two divisors. A lone divisor is the inverse of an AND of its own inverse with itself. */
interface Factor {
  readonly gate: number;
  readonly x: Place;
  readonly y: Place;
  readonly size: number;
  /** Where the zeros that it leaves are kept. */
  readonly at: number;
  /** How many zeros it rules out in a sample. */
  readonly score: number;
}

const MAX_FACTORS = 48;
const MAX_AND_WIDTH = 5;
/** For one function. Pricing a candidate counts as several steps. */
const MAX_STEPS = 100;
const STEPS_PER_OFFER = 10;

/** Offers replacements for the nodes of a window. One serves many, so that its tables are allocated once. */
export class Resubstitution {
  readonly #window: Window;
  #replacement!: Replacement;
  /** The rows that matter and on which the function is 1. */
  readonly #ones = new Int32Array(WORDS);
  /** Its zeros; then those that the first chosen factor leaves; then those that the second leaves too, and so on. */
  readonly #zeros = new Int32Array((MAX_AND_WIDTH + 1) * WORDS);
  readonly #factors: Factor[] = [];
  readonly #factorTables = new Int32Array(MAX_FACTORS * WORDS);
  readonly #chosen: Factor[] = [];
  /** By factor: the depth of the search at which it was tried, so that no set comes up in two orders. */
  readonly #triedAt = new Uint8Array(MAX_FACTORS);
  /** By divisor: its size if it would go with the old gate, and otherwise 0. */
  #sizes: number[] = [];
  #steps = 0;

  constructor(window: Window) {
    this.#window = window;
  }

  offer(replacement: Replacement, node: number, care: Int32Array): void {
    this.#replacement = replacement;
    const { tables } = this.#window;
    this.#sizes = this.#window.divisors.map((divisor) => replacement.sizeOf(divisor));
    const target = this.#window.offsetOf(node);
    for (let flip = 0; flip < 2; flip++) {
      let anyOnes = 0;
      for (let word = 0; word < WORDS; word++) {
        anyOnes |= this.#ones[word] = care[word] & (tables[target + word] ^ -flip);
        this.#zeros[word] = care[word] ^ this.#ones[word];
      }
      if (anyOnes === 0) return replacement.offer(flip);
      this.#offerAnds(flip);
    }
    if (this.#affords(XOR_SIZE - HALF_ADDER_SAVING)) this.#offerXors(target, care);
  }

  #affords(size: number): boolean {
    return size <= this.#replacement.budget;
  }

  #offerXors(target: number, care: Int32Array): void {
    const { tables, offsets, divisors } = this.#window;
    for (let y = 1; y < offsets.length; y++) {
      const rest = tables[target] ^ tables[offsets[y]];
      for (let x = 0; x < y; x++) {
        const sample = care[0] & (rest ^ tables[offsets[x]]);
        if (sample !== 0 && sample !== care[0]) continue;
        for (let flip = 0; flip < 2; flip++) {
          let word = 0;
          for (; word < WORDS; word++)
            if (care[word] & (tables[target + word] ^ tables[offsets[x] + word] ^ tables[offsets[y] + word] ^ -flip))
              break;
          if (word === WORDS)
            this.#replacement.offer(this.#replacement.gate(Gate.Xor, 2 * divisors[x], 2 * divisors[y]) ^ flip);
        }
      }
    }
  }

  #offerAnds(flip: number): void {
    const { tables, offsets } = this.#window;
    const sample = this.#ones[0];
    this.#factors.length = 0;
    /** The divisors that are 1 on some of the function's ones. */
    const mixed: Place[] = [];
    for (let x = 0; x < 2 * offsets.length; x++)
      if ((sample & (tables[offsets[x >> 1]] ^ -(x & 1))) !== 0 || !this.#addFactor(Gate.And, x, x, 0)) mixed.push(x);
    this.#search(flip);
    if (!this.#affords(2 * AND_SIZE)) return;

    const plain = this.#factors.length;
    const samples = mixed.map((x) => sample & (tables[offsets[x >> 1]] ^ -(x & 1)));
    for (let y = 1; y < mixed.length; y++) {
      for (let x = 0; x < y; x++)
        if ((samples[x] & samples[y]) === 0 && mixed[x] >> 1 !== mixed[y] >> 1)
          this.#addFactor(Gate.And, mixed[x], mixed[y], AND_SIZE);
    }
    for (let y = 1; y < mixed.length && this.#affords(AND_SIZE + XOR_SIZE); y++) {
      for (let x = 0; x < y; x++)
        if (samples[x] === samples[y] && !(mixed[x] & 1)) this.#addFactor(Gate.Xor, mixed[x], mixed[y], XOR_SIZE);
    }
    if (this.#factors.length > plain) this.#search(flip);
  }

  /** Says whether it is 1 wherever the function is. It is only listed if it also rules out a zero. */
  #addFactor(gate: number, x: Place, y: Place, gateSize: number): boolean {
    const size = gateSize + this.#sizes[x >> 1] + (x === y ? 0 : this.#sizes[y >> 1]);
    if (gateSize > 0 && !this.#affords(size + AND_SIZE)) return true;
    if (this.#factors.length === MAX_FACTORS) return true;
    const { tables, offsets } = this.#window;
    const at = this.#factors.length * WORDS;
    const first = offsets[x >> 1];
    const second = offsets[y >> 1];
    const leftovers = this.#factorTables;
    let ruledOut = 0;
    for (let word = 0; word < WORDS; word++) {
      const left = tables[first + word] ^ -(x & 1);
      const right = tables[second + word] ^ -(y & 1);
      const inverse = gate === Gate.And ? left & right : left ^ right;
      if (inverse & this.#ones[word]) return false;
      ruledOut |= inverse & this.#zeros[word];
      leftovers[at + word] = this.#zeros[word] & ~inverse;
    }
    if (ruledOut === 0) return true;
    for (const other of gateSize > 0 ? this.#factors : []) {
      if (other.size > size) continue;
      let word = 0;
      while (word < WORDS && (leftovers[other.at + word] & ~leftovers[at + word]) === 0) word++;
      // Of lone divisors even the weaker is kept, since it may be cheaper to have or quicker.
      if (word === WORDS) return true;
    }
    let score = 0;
    for (let word = 0; word < 4; word++) score += countOnes(this.#zeros[word] ^ leftovers[at + word]);
    this.#factors.push({ gate, x, y, size, at, score });
    return true;
  }

  #search(flip: number): void {
    this.#factors.sort((x, y) => x.size - y.size || y.score - x.score);
    this.#steps = MAX_STEPS;
    this.#extend(flip, -AND_SIZE);
  }

  /** Takes the first zero that is left, and tries each factor that rules it out. */
  #extend(flip: number, size: number): void {
    const zeros = this.#zeros;
    const tables = this.#factorTables;
    const factors = this.#factors;
    const depth = this.#chosen.length + 1;
    const from = (depth - 1) * WORDS;
    let first = 0;
    while (first < WORDS && zeros[from + first] === 0) first++;
    if (first === WORDS) return this.#offerChosen(flip);
    const row = zeros[from + first] & -zeros[from + first];
    for (let index = 0; index < factors.length && this.#steps > 0; index++) {
      const total = size + AND_SIZE + factors[index].size;
      // A lone AND may turn out to be half of an adder.
      if (total > AND_SIZE && !this.#affords(total)) break;
      if (tables[factors[index].at + first] & row || this.#triedAt[index] > 0) continue;
      const isLast = depth === MAX_AND_WIDTH || (total > 0 && !this.#affords(total + AND_SIZE));
      let word = 0;
      for (; word < WORDS; word++)
        if ((zeros[from + WORDS + word] = zeros[from + word] & tables[factors[index].at + word]) !== 0 && isLast) break;
      if (word < WORDS) continue;
      this.#steps--;
      this.#triedAt[index] = depth;
      this.#chosen.push(factors[index]);
      this.#extend(flip, total);
      this.#chosen.pop();
    }
    for (let index = 0; index < factors.length; index++) if (this.#triedAt[index] === depth) this.#triedAt[index] = 0;
  }

  #offerChosen(flip: number): void {
    const replacement = this.#replacement;
    const literalAt = (place: Place): Literal => 2 * this.#window.divisors[place >> 1] + (place & 1);
    const parts = this.#chosen.map(({ gate, x, y }) => replacement.gate(gate, literalAt(x), literalAt(y)) ^ 1);
    replacement.offer(replacement.andOf(parts) ^ flip);
    this.#steps -= STEPS_PER_OFFER;
  }
}
