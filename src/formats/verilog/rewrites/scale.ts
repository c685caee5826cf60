import { chunks, range } from "../../../support/arrays.js";
import { afterGroup, blank, bracketsAt, inline, nextOutside, positionsOf, splitOutside, surround } from "../tokens.js";
import type { Token } from "../tokens.js";
import { chainOf, scopesOf } from "./scopes.js";
import { shapeOf } from "./words.js";

const CHAIN_LENGTH = 64;

/**
 * Yosys copies a whole word for each use of one bit of an array of wires, so a generated multiplier takes cubic time.
 * Here each word becomes a wire in a generate block. That only works where every index is constant.
 */
export function scatterWireArrays(tokens: readonly Token[]): void {
  const scopes = scopesOf(tokens);
  const generated = new Set(positionsOf(tokens, "genvar").map((at) => chainOf(scopes.scopeAt(at)).at(-2)));
  if (generated.size === 0) return;
  const inPaths = new Set(
    positionsOf(tokens, ".").flatMap((at) => (tokens[at + 2]?.text === "[" ? tokens[at + 1].name : [])),
  );
  for (const declaration of scopes.declarations.values()) {
    const { start, type, variables } = declaration;
    const scope = scopes.scopeAt(start);
    if (type[0]?.text !== "wire" || !generated.has(chainOf(scope).at(-2))) continue;
    if (variables.every(({ dimensions }) => dimensions.length === 0)) continue;
    if (variables.some(({ name, initialiser }) => initialiser.length > 0 || inPaths.has(name.name))) continue;
    const written = inline(type);
    blank(type);
    variables.forEach((variable, index) => {
      const { name, at, brackets, dimensions } = variable;
      if (index > 0) tokens[at - 1].output = ";";
      const bounds = shapeOf(scopes, declaration, variable).unpacked.slice(0, dimensions.length);
      const loops = bounds.map(([left, right], depth) => {
        const [index, ascends] = [`inexact$index${depth}`, `(${left}) < (${right})`];
        const turns = `${index} = ${ascends} ? (${left}) : (${right}); ${index} <= (${ascends} ? (${right}) : (${left}))`;
        return `for (genvar ${turns}; ${index} = ${index} + 1) begin : ${depth === 0 ? inline([name]) : "inexact$word"}`;
      });
      const wire = ` ${written} ${loops.length > 0 ? "inexact$word" : inline([name])}`;
      name.output = loops.length > 0 ? ` ${loops.join(" ")} ${wire}; ${loops.map(() => "end").join(" ")}` : wire;
      blank(brackets);
      for (const use of scope.names.get(name.name!)!.uses) {
        if (bracketsAt(tokens, use + 1).groups.length < dimensions.length) continue;
        range(dimensions.length).reduce((open) => {
          const end = afterGroup(tokens, open);
          tokens[end - 1].output += ".inexact$word ";
          return end;
        }, use + 1);
      }
    });
  }
}

/** Yosys recurses once for each operator of `a | b | c | …`, and overflows. Brackets make a long chain shallow. */
export function groupLongChains(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "assign", "wire")) {
    const equals = nextOutside(tokens, at, "=", ";");
    const end = nextOutside(tokens, equals, ";", ",");
    if (end - equals < 2 * CHAIN_LENGTH) continue;
    const expression = tokens.slice(equals + 1, end);
    // The operator that binds least must be one for which the grouping does not matter.
    const loosest = ["?", "||", "&&", "|", "~^", "^~", "^", "&"].find(
      (mark) => nextOutside(expression, 0, mark) < expression.length,
    );
    const terms = loosest && !/[?~]/.test(loosest) ? splitOutside(expression, loosest) : [];
    if (terms.length <= CHAIN_LENGTH || terms.some((term) => !/[\w)\]}]$/.test(term.at(-1)?.text ?? ""))) continue;
    for (const group of chunks(terms, Math.ceil(Math.sqrt(terms.length)))) surround(group.flat(), "(", ")");
  }
}
