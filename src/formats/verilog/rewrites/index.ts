import { render, tokenize, type Token } from "../tokens.js";
import { packArrays } from "./arrays.js";
import { replaceJumps } from "./jumps.js";
import { boundWhileLoops, spellOutForeach, spellOutOpenLoops, spellOutRepeats, splitLoopConditions } from "./loops.js";
import { bracketOverrides, rangePorts, shieldSignCasts, spellOutParameters } from "./ports.js";
import { nameInstances, spellOutPrimitives, wrapGateArrays } from "./primitives.js";
import { groupLongChains, scatterWireArrays } from "./scale.js";
import { spellOutSetCases, spellOutSets } from "./sets.js";
import {
  allowTemporaries,
  dissolvePackages,
  dropProceduralAssign,
  dropSimulation,
  importedPackages,
  splitInitialisers,
} from "./surplus.js";

/** Rewrites that cost time or may do harm, and so depend on what Yosys has said so far. */
export interface Remedies {
  readonly scattersArrays: boolean;
  /** A `while` in a constant function is best left alone, so this waits until Yosys has met another. */
  readonly boundsLoops: boolean;
  /** The `for` loops whose number of turns is not constant to Yosys, by the index of their file. */
  readonly openLoops: readonly { readonly file: number; readonly line: number }[];
  readonly rangesPorts: boolean;
}

/**
 * The text of each file, with the ordinary constructs that Yosys lacks put in terms of those that it has. `modules`
 * has the names of all modules and primitives.
 */
export function rewriteForYosys(
  files: readonly (readonly Token[])[],
  modules: ReadonlySet<string>,
  { scattersArrays, boundsLoops, openLoops, rangesPorts }: Remedies,
): string[] {
  const imported = new Set(files.flatMap(importedPackages));
  const rewrites = (openLines: readonly number[]): ((tokens: readonly Token[]) => void)[] => [
    dropSimulation,
    (tokens) => dissolvePackages(tokens, imported),
    spellOutPrimitives,
    (tokens) => nameInstances(tokens, modules),
    wrapGateArrays,
    (tokens) => bracketOverrides(tokens, modules),
    spellOutParameters,
    ...(rangesPorts ? [rangePorts] : []),
    dropProceduralAssign,
    spellOutSetCases,
    spellOutSets,
    spellOutForeach,
    (tokens) => spellOutOpenLoops(tokens, openLines),
    splitLoopConditions,
    ...(boundsLoops ? [spellOutRepeats] : []),
    splitInitialisers,
    ...(boundsLoops ? [boundWhileLoops] : []),
    replaceJumps,
    allowTemporaries,
    packArrays,
    shieldSignCasts,
    ...(scattersArrays ? [scatterWireArrays] : []),
    groupLongChains,
  ];
  return files.map((tokens, index) => {
    const fresh = tokens.some(isEdited) ? tokenize(render(tokens)) : tokens.map((token) => ({ ...token }));
    const openLines = openLoops.filter(({ file }) => file === index).map(({ line }) => line);
    return render(rewrites(openLines).reduce(apply, fresh));
  });
}

const isEdited = ({ text, output }: Token): boolean => text !== output;

function apply(tokens: Token[], rewrite: (tokens: readonly Token[]) => void): Token[] {
  try {
    rewrite(tokens);
  } catch (error) {
    // A rewrite looks for parts that a malformed construct lacks. Left as it is, Yosys says what is wrong with it.
    if (!(error instanceof TypeError)) throw error;
    for (const token of tokens) token.output = token.text;
  }
  return tokens.some(isEdited) ? tokenize(render(tokens)) : tokens;
}
