import { printable } from "../../source.js";
import { afterGroup, blank, nextOutside, positionsOf, Refusal, replace, splitOutside, type Token } from "../tokens.js";
import { PARAMETERS } from "./declarations.js";
import { ASSIGNMENT, scopesOf } from "./scopes.js";
import { endOf, forEachStatement, statementAt, type Statement } from "./statements.js";

const SIMULATOR_BLOCKS = new Map([
  ["endspecify", "specify"],
  ["endclass", "class"],
  ["endproperty", "property"],
  ["endsequence", "sequence"],
  ["endgroup", "covergroup"],
  ["endclocking", "clocking"],
]);

/** Drops the blocks that only a simulator acts on, and the labels that repeat a name at the end of a block. */
export function dropSimulatorBlocks(tokens: readonly Token[]): void {
  tokens.forEach(({ text }, end) => {
    if (!text.startsWith("end")) return;
    const opener = SIMULATOR_BLOCKS.get(text);
    if ((opener || /^end(module|package|function|task|primitive)?$/.test(text)) && tokens[end + 1].text === ":")
      blank(tokens.slice(end + 1, end + 3));
    if (text === "endmodule" && tokens[end + 1].text === ";") blank([tokens[end + 1]]);
    if (!opener) return;
    let start = end;
    while (start >= 0 && tokens[start].text !== opener) start--;
    if (start < 0) return;
    if (["virtual", "default"].includes(tokens[start - 1]?.text)) start--;
    blank(tokens.slice(start, end + 1));
  });
}

/** Drops the words that do not change what is computed: time units, strengths, assertions and promises. */
export function dropSimulatorWords(tokens: readonly Token[]): void {
  tokens.forEach((token, at) => {
    const [{ text }, previous, next] = [token, tokens[at - 1]?.text, tokens[at + 1]];
    if (text === "(" && /^(supply|strong|pull|weak|highz)[01]$/.test(next.text)) dropStrength(tokens, at);
    else if ((text === "timeunit" || text === "timeprecision") && /^\d/.test(next.text))
      blank(tokens.slice(at, nextOutside(tokens, at, ";") + 1));
    else if (text === "assert" || text === "assume" || text === "cover") dropAssertion(tokens, at);
    else if ((text === "unique" || text === "unique0" || text === "priority") && /^(if|case[xz]?)$/.test(next.text))
      blank([token]);
    else if (text === "string" && PARAMETERS.includes(previous) && next.name) blank([token]);
    else if ((text === "uwire" || text === "tri") && (next.name || next.text === "[") && /^[\w;]+$/.test(previous))
      replace([token], "wire");
    // In `always_comb`, Yosys refuses even a temporary that some path leaves alone. Latches that show are found later.
    else if (text === "always_comb") replace([token], "always @*");
    // `.a` is short for `.a(a)`, and a rewrite may have to change the second.
    else if (text === "." && /^[(,]$/.test(previous) && next.name && /^[),]$/.test(tokens[at + 2].text))
      next.output += ` (${next.text} )`;
  });
}

/** A strength only decides between two drivers, which are refused. But a driver of `highz` does not drive at all. */
function dropStrength(tokens: readonly Token[], open: number): void {
  const strength = tokens.slice(open, afterGroup(tokens, open));
  if (strength.some(({ text }) => text.startsWith("highz")))
    throw new Refusal(tokens[open], "a highz strength, as of an open drain, is not read");
  blank(strength);
}

/** Leaves an empty statement in place of the assertion at `at`, with its label and its actions. */
function dropAssertion(tokens: readonly Token[], at: number): void {
  const mode = tokens[at + 1].text;
  const open = at + (mode === "#" ? 3 : ["property", "final"].includes(mode) ? 2 : 1);
  if (tokens[open]?.text !== "(") return;
  // In plain Verilog the word is free, and may name an instance, a function or a task.
  const [word, previous] = [tokens[at].text, tokens[at - 1]?.text];
  const close = afterGroup(tokens, open);
  if (tokens[open + 1].text === "." || splitOutside(tokens.slice(open + 1, close - 1), ",").length > 1) return;
  if (!/^([;:)*]|begin|end\w*|else|initial|always_comb|default)$/.test(previous) && tokens[at - 2]?.text !== ":")
    return;
  const named = positionsOf(tokens, "function", "task").map(
    (start) => tokens[nextOutside(tokens, start, "(", ";") - 1],
  );
  if (named.some(({ text }) => text === word)) return;

  let end = tokens[close].text === "else" ? close : endOf(statementAt(tokens, close));
  if (tokens[end].text === "else" && tokens[close].text !== ";") end = endOf(statementAt(tokens, end + 1));
  if (tokens.slice(close, end).some(({ text }) => ASSIGNMENT.test(text) || /^(<=|\+\+|--)$/.test(text)))
    throw new Refusal(tokens[at], "an assertion whose action assigns a variable is not read");
  // Yosys takes no label on an empty statement, but that of a case's branch must stay.
  const count = (...words: string[]): number => positionsOf(tokens.slice(0, at), ...words).length;
  const isLabelled = previous === ":" && count("case", "casez", "casex") === count("endcase");
  replace(tokens.slice(isLabelled ? at - 2 : at, end), ";");
}

/**
 * An `assign` in a block holds its variable from then on, whatever else assigns it. A plain assignment does the same
 * only if the block has no clock, and no plain assignment can come while the variable is held.
 */
export function dropProceduralAssign(tokens: readonly Token[]): void {
  const assigns: Statement[] = [];
  forEachStatement(tokens, "assign", (statement, [process]) => {
    if (process.kind === "initial" || positionsOf(process.tokens, "posedge", "negedge").length > 0)
      throw new Refusal(statement.tokens[0], "an assign in a clocked or an initial block is not read");
    assigns.push(statement);
  });
  if (assigns.length === 0) return;
  const scopes = scopesOf(tokens);
  const isInAssign = (at: number): boolean => assigns.some((assign) => assign.start < at && at < endOf(assign));
  for (const { name, uses } of scopes.entities) {
    const held = uses.find((at) => isInAssign(at) && scopes.isWritten(at));
    if (held !== undefined && uses.some((at) => !isInAssign(at) && scopes.isWritten(at)))
      throw new Refusal(
        tokens[held],
        `${printable(name)} is set both by an assign in a block and by a plain assignment`,
      );
  }
  blank(assigns.map(({ tokens: [word] }) => word));
}
