// The points on which tools differ.
import type { Comparison, OverflowRule } from "../../engine/comparison/comparison.js";
import { isOperation } from "../../engine/comparison/comparison.js";
import type { Divisor } from "../../engine/scoring/tally.js";
import { checkChoice } from "../../support/checks.js";

/** What an exact result of 0 does to the relative error. */
export const ZERO_RULES = {
  skip: "inputs whose exact result is 0 are left out",
  zero: "an exact result of 0 counts as no error",
  one: "errors are divided by max(1, |exact|)",
  "plus-one": "errors are divided by 1 + |exact|",
} as const;

/** What `nmed` and `nbias` divide by, for a result of w integer bits. */
export const NORMS = {
  largest: "the largest |exact|",
  range: "2^w",
  full: "2^w − 1",
  half: "2^(w−1)",
} as const;

export const PRESETS = ["evoapproxlib"] as const;

export type ZeroRule = keyof typeof ZERO_RULES;
export type Norm = keyof typeof NORMS;

export interface ConventionOptions {
  /** What an exact result of 0 does to `mred` and `wcre`. By default the input is skipped. */
  readonly zero?: ZeroRule;
  /** What `nmed` and `nbias` divide by. By default, the largest |exact|. */
  readonly norm?: Norm;
  /** The conventions of another tool. `zero`, `norm` and `overflow` override it. */
  readonly preset?: (typeof PRESETS)[number];
}

export interface Conventions {
  readonly zero: ZeroRule;
  readonly norm: Norm;
  readonly overflow: OverflowRule;
}

export function conventionsOf(comparison: Comparison, options: ConventionOptions & Partial<Conventions>): Conventions {
  const preset = options.preset && checkChoice("preset", options.preset, PRESETS);
  const { reference, operands } = comparison;
  const isSignedAdder = isOperation(reference) && reference.kind === "add" && operands[0].signed;
  const norm = options.norm ?? (preset ? (isSignedAdder ? "half" : "range") : "largest");
  return {
    zero: checkChoice("zero", options.zero ?? "skip", Object.keys(ZERO_RULES) as ZeroRule[]),
    norm: checkChoice("norm", norm, Object.keys(NORMS) as Norm[]),
    overflow: options.overflow ?? "skip",
  };
}

export function divisorOf({ fractionBits }: Comparison, { zero }: Conventions): Divisor {
  const one = 2 ** fractionBits;
  return { offset: zero === "plus-one" ? one : 0, floor: zero === "one" ? one : 0 };
}

export function normaliserOf(comparison: Comparison, { norm }: Conventions, largestExact: number): number {
  const range = 2 ** (comparison.resultBits + comparison.designShift - comparison.fractionBits);
  return { largest: largestExact, range, full: range - 1, half: range / 2 }[norm];
}
