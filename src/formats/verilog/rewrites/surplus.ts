import {
  afterGroup,
  blank,
  inline,
  nextOutside,
  positionsOf,
  replace,
  spansOf,
  splitOutside,
  surround,
  type Token,
} from "../tokens.js";
import { PARAMETERS } from "./declarations.js";
import { forEachStatement, isDeclaration, statementAt } from "./statements.js";

const SIMULATOR_DIRECTIVE =
  /^`(delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(no)?accelerate|end_keywords|(end)?protect)$/;

const SIMULATOR_BLOCKS = new Map([
  ["endspecify", "specify"],
  ["endclass", "class"],
  ["endproperty", "property"],
  ["endsequence", "sequence"],
  ["endgroup", "covergroup"],
  ["endclocking", "clocking"],
]);

/** Drops what only a simulator acts on and Yosys cannot parse: timing, strengths, assertions, classes, lifetimes. */
export function dropSimulation(tokens: readonly Token[]): void {
  for (const end of positionsOf(tokens, ...SIMULATOR_BLOCKS.keys())) {
    let start = end;
    while (tokens[start].text !== SIMULATOR_BLOCKS.get(tokens[end].text)) start--;
    if (["virtual", "default"].includes(tokens[start - 1]?.text)) start--;
    blank(tokens.slice(start, end + (tokens[end + 1].text === ":" ? 3 : 1)));
  }
  tokens.forEach(({ text }, at) => {
    const [previous, next] = [tokens[at - 1]?.text, tokens[at + 1]];
    const statement = (): Token[] => tokens.slice(at, nextOutside(tokens, at, ";"));
    if (SIMULATOR_DIRECTIVE.test(text)) blank([tokens[at]]);
    else if (text === "(" && /^(supply|strong|pull|weak|highz)[01]$/.test(next.text))
      blank(tokens.slice(at, afterGroup(tokens, at)));
    else if (text === ";" && previous === "endmodule") blank([tokens[at]]);
    else if (text === "`begin_keywords") blank([tokens[at], next]);
    else if ((text === "timeunit" || text === "timeprecision") && /^\d/.test(next.text))
      blank(tokens.slice(at, at + statement().length + 1));
    else if (["assert", "assume", "cover"].includes(text)) dropAssertion(tokens, at);
    else if (text === "automatic" && next.name && [";", "begin"].includes(previous)) blank([tokens[at]]);
    else if (text === "string" && PARAMETERS.includes(previous) && next.name) blank([tokens[at]]);
    else if ((text === "uwire" || text === "tri") && (next.name || next.text === "[")) replace([tokens[at]], "wire");
  });
}

/** Leaves an empty statement in place of the assertion at `at`, with its label and its actions. */
function dropAssertion(tokens: readonly Token[], at: number): void {
  const open = at + (["property", "final"].includes(tokens[at + 1].text) ? 2 : 1);
  if (tokens[open]?.text !== "(") return;
  // In plain Verilog the word is free, and may name an instance.
  const [previous, labelled] = [tokens[at - 1], tokens[at - 1].text === ":"];
  if (
    tokens[open + 1].text === "." ||
    splitOutside(tokens.slice(open + 1, afterGroup(tokens, open) - 1), ",").length > 1
  )
    return;
  if (previous.name && !/^(begin|end\w*|else|initial|always_comb)$/.test(previous.text) && tokens[at - 2].text !== ":")
    return;
  let end = afterGroup(tokens, open);
  if (tokens[end].text !== "else") end += statementAt(tokens, end).tokens.length;
  if (tokens[end].text === "else" && end !== afterGroup(tokens, open) + 1)
    end += 1 + statementAt(tokens, end + 1).tokens.length;
  // Yosys takes no label on an empty statement, but that of a case's branch must stay.
  const inCase = (): boolean => {
    const count = (...words: string[]): number => positionsOf(tokens.slice(0, at), ...words).length;
    return count("case", "casez", "casex") > count("endcase");
  };
  replace(tokens.slice(labelled && !inCase() ? at - 2 : at, end), ";");
}

/** In `always_comb`, Yosys refuses even a temporary that some path leaves alone. Latches that show are found later. */
export function allowTemporaries(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "always_comb")) replace([tokens[at]], "always @*");
}

/** Inside an `always @*`, an `assign` does what a plain assignment does. */
export function dropProceduralAssign(tokens: readonly Token[]): void {
  forEachStatement(tokens, "assign", ({ tokens: [word] }) => blank([word]));
}

/** `int count = 0;` in a block becomes a declaration, and an assignment after the last declaration. */
export function splitInitialisers(tokens: readonly Token[]): void {
  for (const kind of ["begin", "function", "task"]) {
    forEachStatement(tokens, kind, ({ parts }) => {
      const declarations = parts.slice(
        0,
        Math.max(
          0,
          parts.findIndex((part) => !isDeclaration(part)),
        ),
      );
      const variables = declarations.filter(({ kind }) => !/^(parameter|localparam|input|typedef)$/.test(kind));
      for (const variable of variables.flatMap((part) => splitOutside(part.tokens.slice(0, -1), ","))) {
        const equals = nextOutside(variable, 0, "=");
        if (equals === variable.length || !variable[equals - 1]?.name) continue;
        surround(declarations[declarations.length - 1].tokens, "", `${inline(variable.slice(equals - 1))};`);
        blank(variable.slice(equals));
      }
    });
  }
}

/** Yosys has no `import`, but lets every module see what is declared outside all packages. */
export function dissolvePackages(tokens: readonly Token[], imported: ReadonlySet<string>): void {
  for (const span of spansOf(tokens, "package", "endpackage")) {
    if (!imported.has(span[1].name ?? "")) continue;
    const end = tokens.indexOf(span[span.length - 1]);
    blank([...span.slice(0, 3), ...tokens.slice(end, end + (tokens[end + 1].text === ":" ? 3 : 1))]);
  }
  for (const at of positionsOf(tokens, "::")) {
    if (tokens[at - 2]?.text === "import") blank(tokens.slice(at - 2, nextOutside(tokens, at, ";") + 1));
    else if (imported.has(tokens[at - 1]?.name ?? "")) blank(tokens.slice(at - 1, at + 1));
  }
}

export function importedPackages(tokens: readonly Token[]): string[] {
  return positionsOf(tokens, "import").flatMap((at) => {
    const statement = tokens.slice(at, nextOutside(tokens, at, ";"));
    return positionsOf(statement, "::").flatMap((mark) => statement[mark - 1].name ?? []);
  });
}
