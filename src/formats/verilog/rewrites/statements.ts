import { checkLimit, LIMITS } from "../../limits.js";
import { afterGroup, nextOutside, positionsOf, type Token } from "../tokens.js";

/** The extent of a procedural statement and of those inside it. What they say is left to Yosys. */
export interface Statement {
  /** Its first word. */
  readonly kind: string;
  readonly tokens: readonly Token[];
  readonly parts: readonly Statement[];
}

const CASES = ["case", "casez", "casex"];
const HEADED = ["for", "foreach", "while", "repeat", "if"];

/** The body of each `always` block, and each function and task. */
export function procedures(tokens: readonly Token[]): Statement[] {
  let end = 0;
  return positionsOf(tokens, "always", "always_comb", "always_latch", "always_ff", "function", "task").flatMap((at) => {
    if (at < end) return [];
    const start = tokens[at].text.startsWith("always") ? at + 1 : at;
    const statement = statementAt(tokens, start);
    end = start + statement.tokens.length;
    return statement;
  });
}

/** Visits all inside a statement, then the statement. `around` lists those that enclose each, the outermost first. */
export function walk(
  statement: Statement,
  visit: (statement: Statement, around: readonly Statement[]) => void,
  around: readonly Statement[] = [],
): void {
  for (const part of statement.parts) walk(part, visit, [...around, statement]);
  visit(statement, around);
}

/** What stands in the brackets after the first word. */
export const headOf = ({ tokens }: Statement): Token[] => tokens.slice(2, afterGroup(tokens, 1) - 1);

export const isLoop = ({ kind }: Statement): boolean => ["for", "while", "repeat"].includes(kind);

export function isDeclaration({ kind, tokens }: Statement): boolean {
  if (/^(input|output|inout|reg|logic|bit|int|integer|`.*)$/.test(kind)) return true;
  return (
    tokens[0]?.name !== undefined &&
    tokens[1]?.name !== undefined &&
    !/^(begin|return|disable|unique|priority)$/.test(kind)
  );
}

/** The variable that a `for` loop starts by setting. */
export function counterOf(loop: Statement): Token | undefined {
  const head = headOf(loop);
  return head[head.findIndex(({ text }) => text === "=") - 1];
}

/** Inner statements come first, so that what is put around them nests. */
export function forEachStatement(tokens: readonly Token[], kind: string, visit: (statement: Statement) => void): void {
  if (!tokens.some(({ text }) => text === kind)) return;
  for (const procedure of procedures(tokens))
    walk(procedure, (statement) => statement.kind === kind && visit(statement));
}

export function statementAt(tokens: readonly Token[], start: number, depth = 0): Statement {
  checkLimit("a Verilog statement", depth, LIMITS.nesting, "levels of nesting");
  const kind = tokens[start]?.text ?? "";
  const parts: Statement[] = [];
  let at = start + 1;
  const textAt = (): string => tokens[at]?.text ?? "";
  const takePart = (): void => void (at += parts[parts.push(statementAt(tokens, at, depth + 1)) - 1].tokens.length);
  const skipLabel = (): void => void (at += textAt() === ":" ? 2 : 0);
  const takePartsUntil = (closer: string, skipLead = (): void => undefined): void => {
    while (![closer, "", "endmodule"].includes(textAt())) {
      skipLead();
      takePart();
    }
    at++;
  };

  if (kind === "begin" || kind === "function" || kind === "task") {
    if (kind === "begin") skipLabel();
    else at = nextOutside(tokens, at, ";") + 1;
    takePartsUntil(kind === "begin" ? "end" : `end${kind}`);
    skipLabel();
  } else if (CASES.includes(kind)) {
    at = afterGroup(tokens, at);
    if (textAt() === "inside") at++;
    takePartsUntil("endcase", () =>
      textAt() === "default" ? (at += tokens[at + 1]?.text === ":" ? 2 : 1) : (at = nextOutside(tokens, at, ":") + 1),
    );
  } else if (HEADED.includes(kind)) {
    at = afterGroup(tokens, at);
    takePart();
    // A chain of `else if` is one statement, however long.
    for (let goesOn = kind === "if"; goesOn && textAt() === "else"; takePart()) {
      goesOn = tokens[++at]?.text === "if";
      if (goesOn) at = afterGroup(tokens, at + 1);
    }
  } else if (["@", "#", "unique", "priority"].includes(kind)) {
    if (kind.length === 1) at = textAt() === "(" ? afterGroup(tokens, at) : at + 1;
    takePart();
  } else if (!/^`(ifn?def|elsif|else|endif|define|undef)\b/.test(kind)) {
    at = nextOutside(tokens, start, ";") + 1;
  }
  return { kind, tokens: tokens.slice(start, at), parts };
}
