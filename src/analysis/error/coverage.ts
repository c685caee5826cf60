import { isOperation } from "../../engine/comparison/comparison.js";
import type { Tally } from "../../engine/scoring/tally.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

type Counts = Pick<Tally, "count" | "invalid" | "overflows">;

/** Which inputs the figures cover and which they leave out. `noun` is what the notes call one. */
export function coverageOf(
  request: Request,
  counts: Counts,
  noun = "input",
): Pick<Finding, "inputs" | "excluded" | "notes"> {
  const notes = exclusionNotes(request, counts, noun);
  if (counts.count === 0n) {
    const advice = counts.overflows > 0n ? '; the overflow rules "wrap" and "count" score them' : "";
    throw new InexactError("circuit", `no ${noun} of ${request.name} is left to score: ${notes.join("; ")}${advice}`);
  }
  const overflow = request.conventions.overflow === "skip" ? counts.overflows : 0n;
  return { inputs: counts.count, excluded: { invalid: counts.invalid, overflow }, notes };
}

function exclusionNotes(
  { comparison: { reference, overflow } }: Request,
  { invalid, overflows }: Counts,
  noun: string,
): string[] {
  const inputs = (count: bigint): string => `${formatInteger(count)} ${noun}${count === 1n ? "" : "s"}`;
  const notes: string[] = [];
  if (invalid > 0n) {
    const cause = isOperation(reference) && reference.kind === "sqrt" ? "a negative radicand" : "a zero divisor";
    notes.push(`left out ${inputs(invalid)} with ${cause}`);
  }
  if (overflow && overflows > 0n) {
    const fate = { skip: "left out", wrap: "wrapped the exact result of", count: "scored as errors" }[overflow.rule];
    notes.push(`${fate} ${inputs(overflows)} whose exact result does not fit ${overflow.fits.width} bits`);
  }
  return notes;
}
