import { LIMITS } from "../../limits.js";
import { afterGroup, nextOutside, positionsOf, Refusal, type Token } from "../tokens.js";

/** The extent of a procedural statement and of those inside it. What they say is left to Yosys. */
export interface Statement {
  /** Its first word. */
  readonly kind: string;
  readonly start: number;
  readonly tokens: readonly Token[];
  readonly parts: readonly Statement[];
}

export const CASES = ["case", "casez", "casex"];
const HEADED = ["for", "foreach", "while", "repeat", "if"];
const PROCESSES = ["always", "always_comb", "always_latch", "always_ff", "initial"];

/** Each `always` and `initial` block, function and task. */
export function procedures(tokens: readonly Token[]): Statement[] {
  let end = 0;
  return positionsOf(tokens, ...PROCESSES, "function", "task").flatMap((at) => {
    if (at < end) return [];
    const statement = statementAt(tokens, at);
    end = at + statement.tokens.length;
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

/** Inner statements come first, so that what is put around them nests. */
export function forEachStatement(
  tokens: readonly Token[],
  kind: string,
  visit: (statement: Statement, around: readonly Statement[]) => void,
): void {
  if (!tokens.some(({ text }) => text === kind)) return;
  for (const procedure of procedures(tokens))
    walk(procedure, (statement, around) => statement.kind === kind && visit(statement, around));
}

/** What stands in the brackets after the first word. */
export const headOf = ({ tokens }: Statement): Token[] => tokens.slice(2, afterGroup(tokens, 1) - 1);

export const endOf = ({ start, tokens }: Statement): number => start + tokens.length;

export const isLoop = ({ kind }: Statement): boolean => ["for", "foreach", "while", "repeat"].includes(kind);

export const isRoutine = ({ kind }: { readonly kind: string }): boolean => kind === "function" || kind === "task";

/** The variable that a `for` loop starts by setting. */
export function counterOf(loop: Statement): Token | undefined {
  const head = headOf(loop);
  return head[nextOutside(head, 0, "=") - 1];
}

/** The index of the colon that ends a case's label or a bound, past those that belong to a `?`. */
export function nextColon(tokens: readonly Token[], start: number): number {
  for (let at = start, open = 0; ; at++) {
    at = nextOutside(tokens, at, ":", "?");
    if (tokens[at]?.text === "?") open++;
    else if (at >= tokens.length || open-- === 0) return at;
  }
}

export function statementAt(tokens: readonly Token[], start: number, depth = 0): Statement {
  const first = tokens[Math.min(start, tokens.length - 1)];
  const kind = first.text;
  if (depth > LIMITS.nesting) throw new Refusal(first, `statements nest past the limit of ${LIMITS.nesting} levels`);
  if (/^(end(case|function|task|module)?|else|)$/.test(kind))
    throw new Refusal(first, `syntax error, unexpected ${kind || "end of file"}`);
  if (["do", "forever", "fork", "wait"].includes(kind) && !/^(<?=|\[)$/.test(tokens[start + 1].text))
    throw new Refusal(first, `${kind === "do" ? "do … while" : kind} is not read`);

  const parts: Statement[] = [];
  let at = start + 1;
  const textAt = (): string => tokens[at]?.text ?? "";
  const takePart = (): void => void (at += parts[parts.push(statementAt(tokens, at, depth + 1)) - 1].tokens.length);
  const skipLabel = (): void => void (at += textAt() === ":" ? 2 : 0);
  const skipHead = (): void => {
    if (textAt() !== "(") throw new Refusal(first, `syntax error: ${kind} needs a bracket`);
    at = afterGroup(tokens, at);
  };
  const takePartsUntil = (closer: string, skipLead = (): void => undefined): void => {
    while (textAt() !== closer) {
      skipLead();
      takePart();
    }
    at++;
  };

  if (kind === "begin" || isRoutine({ kind })) {
    if (kind === "begin") skipLabel();
    else at = nextOutside(tokens, at, ";") + 1;
    takePartsUntil(kind === "begin" ? "end" : `end${kind}`);
    skipLabel();
  } else if (CASES.includes(kind)) {
    skipHead();
    if (textAt() === "inside") at++;
    takePartsUntil("endcase", () =>
      textAt() === "default" ? (at += tokens[at + 1].text === ":" ? 2 : 1) : (at = nextColon(tokens, at) + 1),
    );
  } else if (HEADED.includes(kind)) {
    skipHead();
    takePart();
    // A chain of `else if` is one statement, however long.
    for (let goesOn = kind === "if"; goesOn && textAt() === "else"; takePart()) {
      goesOn = tokens[++at].text === "if";
      if (goesOn) at = afterGroup(tokens, at + 1);
    }
  } else if (kind === "@" || kind === "#") {
    at = textAt() === "(" ? afterGroup(tokens, at) : at + 1;
    takePart();
  } else if (PROCESSES.includes(kind) || (/^(unique0?|priority)$/.test(kind) && /^(if|case[xz]?)$/.test(textAt()))) {
    takePart();
  } else if (first.name && textAt() === ":") {
    at++;
    takePart();
  } else {
    at = nextOutside(tokens, start, ";", "end", "endcase", "endmodule") + 1;
    if (tokens[at - 1]?.text !== ";") throw new Refusal(first, "syntax error: a semicolon is missing");
  }
  return { kind, start, tokens: tokens.slice(start, at), parts };
}
