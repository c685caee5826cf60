// A word whose bits are diagrams: its extremes and its histogram over a set of inputs.
import { range } from "../../support/arrays.js";
import { abs, signedWidth, type Bounds } from "../../support/integers.js";
import type { Histogram } from "../scoring/tally.js";
import { termsOf, type Word } from "../comparison/words.js";
import { FALSE, not, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import type { WeightedBit } from "./moments.js";
import type { Pause } from "../../runtime/pause.js";
import type { WireDiagrams } from "../../logic/bdd/wire-bdds.js";

/** A value of a word, and the inputs that give it. */
export interface Extreme {
  readonly value: bigint;
  readonly inputs: Diagram;
}

export function weightedBits(wires: WireDiagrams, word: Word): WeightedBit[] {
  return termsOf(word).map(({ wire, weight }) => ({ bit: wires.of(wire), weight }));
}

/** The least and the greatest value over `inputs`, which must not be empty. */
export async function extremesOf(
  diagrams: Diagrams,
  bits: readonly WeightedBit[],
  inputs: Diagram,
  pause: Pause,
): Promise<[least: Extreme, greatest: Extreme]> {
  // A bit outweighs all those below it, so each is settled for good, from the top.
  const seek = async (isGreatest: boolean): Promise<Extreme> => {
    let [value, left] = [0n, inputs];
    for (const { bit, weight } of bits.toReversed()) {
      const wantsOne = weight > 0n === isGreatest;
      const better = diagrams.and(left, wantsOne ? bit : not(bit));
      if (better !== FALSE) left = better;
      if ((better !== FALSE) === wantsOne) value += weight;
      await pause();
    }
    return { value, inputs: left };
  };
  return [await seek(false), await seek(true)];
}

export function farthest([least, greatest]: readonly Extreme[]): Extreme {
  return abs(least.value) > abs(greatest.value) ? least : greatest;
}

/** The histogram of a word that spans `bounds` over `inputs`. `weigh` gives the count of a bin. */
export async function histogramOf(
  diagrams: Diagrams,
  bits: readonly WeightedBit[],
  inputs: Diagram,
  { bins, bounds, weigh, pause }: { bins: number; bounds: Bounds; weigh: (inputs: Diagram) => bigint; pause: Pause },
): Promise<Histogram> {
  const half = BigInt(bins / 2);
  const fits = (shift: number): boolean => bounds.min >> BigInt(shift) >= -half && bounds.max >> BigInt(shift) < half;
  const shift = range(signedWidth(bounds)).find(fits)!;

  let parts = [{ value: 0n, inputs }];
  for (const { bit, weight } of bits.slice(shift).reverse()) {
    parts = parts
      .flatMap(({ value, inputs }) => [
        { value, inputs: diagrams.and(inputs, not(bit)) },
        { value: value + weight, inputs: diagrams.and(inputs, bit) },
      ])
      .filter(({ inputs }) => inputs !== FALSE);
    await pause();
  }
  const counts = range(bins).map(() => 0n);
  for (const { value, inputs } of parts) {
    counts[Number(half + (value >> BigInt(shift)))] += weigh(inputs);
    await pause();
  }
  return { shift, counts };
}
