// How a dense tile lays out the part of a result that it must compute for each block: see assembly/sweeps/dense/dense.ts.
import { MAX_LOWER_BITS, SHORT_BITS } from "#abi/core";
import { abs, bitLength, sumOf } from "../../support/integers.js";
import type { Term } from "../comparison/words.js";
import type { FoldedForm, Reach } from "./folded.js";
import type { WordForm } from "./form.js";

/** The mixed terms add up to at most `most` · 2^`shift`, in a word of `bits` bits. */
export interface MixedWord {
  readonly shift: number;
  readonly bits: number;
  readonly most: number;
  readonly suitsShorts: boolean;
}

/** The 16-bit kernel sees an error only roughly, and looks again wherever that might be a record. */
const BITS_SEEN = 6;

/** `errorBits` is the length of a large error. */
export function mixedWordOf(folded: FoldedForm, { terms, bits }: WordForm, errorBits: number): MixedWord {
  const having = (reach: Reach): Term[] => terms.filter(({ wire }) => folded.reachOf(wire) === reach);
  const zerosOf = (some: Term[]): number =>
    Math.min(bits, ...some.map(({ weight }) => bitLength(weight & -weight) - 1));
  const mixed = having("mixed");
  const most = sumOf(mixed.map(({ weight }) => abs(weight)));
  const top = bitLength(most);
  const shortShift = Math.min(
    Math.min(zerosOf(mixed), zerosOf(having("outer")), MAX_LOWER_BITS),
    Math.max(errorBits - BITS_SEEN, top - SHORT_BITS + 1, 0),
  );
  const suitsShorts = top < bits && top - shortShift <= SHORT_BITS;
  const shift = suitsShorts ? shortShift : Math.min(zerosOf(mixed), bits - 1);
  return { shift, bits: Math.max(Math.min(top, bits) - shift, 0), most: Number(most >> BigInt(shift)), suitsShorts };
}
