import type { Deadline } from "../../deadline.js";
import { checkBrackets, render, tokenize, type Token } from "../tokens.js";
import { copyConstantArrays, packArrays } from "./arrays.js";
import { spellOutCasts, unsignMemberBits } from "./casts.js";
import { nameInstances, wrapGates } from "./gates.js";
import { replaceJumps } from "./jumps.js";
import { spellOutLifetimes } from "./lifetimes.js";
import { boundWhileLoops, spellOutForeach, spellOutOpenLoops, spellOutRepeats, splitLoopConditions } from "./loops.js";
import { dissolvePackages } from "./packages.js";
import { markAssignments, widenPins, type WidePin } from "./pins.js";
import { bracketOverrides, rangePorts, spellOutParameters } from "./ports.js";
import { spellOutPrimitives } from "./primitives.js";
import { groupLongChains, scatterWireArrays } from "./scale.js";
import { spellOutSetCases, spellOutSets } from "./sets.js";
import { dropProceduralAssign, dropSimulatorBlocks, dropSimulatorWords } from "./surplus.js";

/** Rewrites that cost time, and so depend on what Yosys has said so far. */
export interface Remedies {
  readonly scattersArrays: boolean;
  /** A `while` in a constant function is best left alone, so this waits until Yosys has met another. */
  readonly boundsLoops: boolean;
  /** The lines of the `for` loops whose number of turns is not constant to Yosys. */
  readonly openLoops: readonly number[];
  readonly rangesPorts: boolean;
  readonly widePins: readonly WidePin[];
  /** Gives every driver a line, for the message about a fault. */
  readonly locatesDrivers: boolean;
}

export const NO_REMEDIES: Remedies = {
  scattersArrays: true,
  boundsLoops: false,
  openLoops: [],
  rangesPorts: false,
  widePins: [],
  locatesDrivers: false,
};

export interface Context {
  /** The names of all modules and primitives. */
  readonly modules: ReadonlySet<string>;
  /** The same for all tokens of one file that was given, with all that it includes. */
  readonly fileOf: (token: Token) => unknown;
  readonly deadline: Deadline;
}

type Rewrite = (tokens: readonly Token[]) => void;

/**
 * Preprocessed text, with the ordinary constructs that Yosys lacks or misreads put in terms of those that it reads
 * rightly. A rewrite must be right for all that it matches; for what it cannot do, it throws a `Refusal`.
 */
export function rewriteForYosys(
  source: readonly Token[],
  { modules, fileOf, deadline }: Context,
  remedies: Remedies,
): string {
  const { scattersArrays, boundsLoops, openLoops, widePins, locatesDrivers } = remedies;
  const rewrites: (Rewrite | false)[] = [
    checkBrackets,
    dropSimulatorBlocks,
    dropSimulatorWords,
    spellOutPrimitives,
    (tokens) => bracketOverrides(tokens, modules),
    spellOutParameters,
    spellOutForeach,
    (tokens) => dissolvePackages(tokens, fileOf),
    (tokens) => wrapGates(tokens, locatesDrivers),
    nameInstances,
    remedies.rangesPorts && rangePorts,
    dropProceduralAssign,
    spellOutSetCases,
    spellOutSets,
    (tokens) => spellOutOpenLoops(tokens, openLoops),
    splitLoopConditions,
    boundsLoops && spellOutRepeats,
    spellOutLifetimes,
    boundsLoops && boundWhileLoops,
    replaceJumps,
    copyConstantArrays,
    packArrays,
    spellOutCasts,
    unsignMemberBits,
    (tokens) => widenPins(tokens, widePins),
    scattersArrays && scatterWireArrays,
    groupLongChains,
    locatesDrivers && markAssignments,
  ];
  let tokens = source;
  for (const rewrite of rewrites) {
    deadline.check();
    if (rewrite) rewrite(tokens);
    if (tokens.some(({ text, output }) => text !== output)) tokens = tokenize(render(tokens));
  }
  return render(tokens);
}
