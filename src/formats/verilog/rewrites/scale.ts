import { chunks, range } from "../../../support/arrays.js";
import {
  afterGroup,
  blank,
  bracketsAt,
  inline,
  nextOutside,
  positionsOf,
  spansOf,
  splitOutside,
  surround,
  type Token,
} from "../tokens.js";
import { arrayDeclarations, usesOf } from "./declarations.js";

const CHAIN_LENGTH = 64;

/**
 * Yosys copies a whole word for each use of one bit of an array of wires, so a generated multiplier takes cubic time.
 * Here each word becomes a wire in a generate block. That only works where every index is constant.
 */
export function scatterWireArrays(tokens: readonly Token[]): void {
  for (const module of spansOf(tokens, "module", "endmodule")) {
    if (!module.some(({ text }) => text === "genvar")) continue;
    const declarations = arrayDeclarations(module);
    const uses = usesOf(module, declarations);
    const names = declarations.flatMap(({ variables }) => variables.map(({ name }) => name.name));
    for (const { type, variables } of declarations) {
      const isPlain = variables.every(
        ({ name, hasValue }) => !hasValue && names.indexOf(name.name) === names.lastIndexOf(name.name),
      );
      if (!isPlain || type[0].text !== "wire") continue;
      blank(type);
      for (const { name, comma, brackets, dimensions } of variables) {
        if (comma) comma.output = ";";
        const loops = dimensions.map(([left, right], depth) => {
          const [index, ascends] = [`inexact$index${depth}`, `(${left}) < (${right})`];
          const bounds = `${index} = ${ascends} ? (${left}) : (${right}); ${index} <= (${ascends} ? (${right}) : (${left}))`;
          return `for (genvar ${bounds}; ${index} = ${index} + 1) begin : ${depth === 0 ? inline([name]) : "word"}`;
        });
        const wire = `${inline(type)} ${loops.length > 0 ? "word" : inline([name])}`;
        name.output = loops.length > 0 ? `${loops.join(" ")} ${wire}; ${loops.map(() => "end").join(" ")}` : wire;
        blank(brackets);
        for (const at of uses.get(name.name)!) {
          if (bracketsAt(module, at + 1).groups.length < dimensions.length) continue;
          range(dimensions.length).reduce((open) => {
            const end = afterGroup(module, open);
            module[end - 1].output += ".word";
            return end;
          }, at + 1);
        }
      }
    }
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
    const loosest = ["?", "||", "&&", "|", "^", "&"].find(
      (mark) => nextOutside(expression, 0, mark) < expression.length,
    );
    const terms = loosest && loosest !== "?" ? splitOutside(expression, loosest) : [];
    if (terms.length <= CHAIN_LENGTH || terms.some((term) => !/[\w)\]}]$/.test(term.at(-1)?.text ?? ""))) continue;
    for (const group of chunks(terms, Math.ceil(Math.sqrt(terms.length)))) surround(group.flat(), "(", ")");
  }
}
