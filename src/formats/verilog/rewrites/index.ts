import { render, tokenize, type Token } from "../tokens.js";
import { packArrays } from "./arrays.js";
import { replaceJumps } from "./jumps.js";
import { boundWhileLoops, spellOutForeach, spellOutSteeredLoops, splitLoopConditions } from "./loops.js";
import { nameInstances, spellOutPrimitives, wrapGateArrays } from "./primitives.js";
import { groupLongChains, scatterWireArrays } from "./scale.js";
import {
  dissolvePackages,
  dropProceduralAssign,
  dropSimulation,
  importedPackages,
  splitInitialisers,
} from "./surplus.js";

export interface RewriteOptions {
  /** The names of all modules and primitives. */
  readonly modules: ReadonlySet<string>;
  /** A `while` in a constant function is best left alone, so this waits until Yosys has met another. */
  readonly boundsWhile: boolean;
  readonly scattersArrays: boolean;
}

/** The text of each file, with the ordinary constructs that Yosys lacks put in terms of those that it has. */
export function rewriteForYosys(
  files: readonly (readonly Token[])[],
  { modules, boundsWhile, scattersArrays }: RewriteOptions,
): string[] {
  const imported = new Set(files.flatMap(importedPackages));
  const rewrites: ((tokens: readonly Token[]) => void)[] = [
    dropSimulation,
    (tokens) => dissolvePackages(tokens, imported),
    spellOutPrimitives,
    (tokens) => nameInstances(tokens, modules),
    wrapGateArrays,
    dropProceduralAssign,
    splitInitialisers,
    spellOutForeach,
    spellOutSteeredLoops,
    splitLoopConditions,
    ...(boundsWhile ? [boundWhileLoops] : []),
    replaceJumps,
    packArrays,
    ...(scattersArrays ? [scatterWireArrays] : []),
    groupLongChains,
  ];
  return files.map((file) =>
    render(rewrites.reduce(apply, file.some(isEdited) ? tokenize(render(file)) : file.map((token) => ({ ...token })))),
  );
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
