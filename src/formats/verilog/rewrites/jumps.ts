import { blank, inline, nextOutside, positionsOf, Refusal, surround, type Token } from "../tokens.js";
import { scopesOf } from "./scopes.js";
import { counterOf, headOf, isLoop, isRoutine, procedures, walk, type Statement } from "./statements.js";

/** The jumps out of one statement. */
interface Exit {
  readonly flag: string;
  /** The jumps, and the statements around them up to the one that they leave. */
  readonly crossed: Set<Statement>;
}

type IsDeclaration = (statement: Statement) => boolean;

/**
 * Yosys has no `return`, `break`, `continue` or `disable`. Each sets a flag instead, which skips all that follows
 * up to the end of the statement that it leaves.
 */
export function replaceJumps(tokens: readonly Token[]): void {
  if (positionsOf(tokens, "return", "break", "continue", "disable").length === 0) return;
  const { declarations } = scopesOf(tokens);
  const isDeclaration: IsDeclaration = ({ start }) => declarations.has(start);
  let count = 0;
  for (const procedure of procedures(tokens)) {
    const exits = new Map<Statement, Exit>();
    walk(procedure, (jump, around) => {
      const scope = scopeLeftBy(jump, around);
      if (!scope && jump.kind === "disable")
        throw new Refusal(jump.tokens[0], "a disable is only read inside the block that it names");
      if (!scope) return;
      if (!exits.has(scope)) exits.set(scope, { flag: `inexact$left${count++}`, crossed: new Set() });
      const { flag, crossed } = exits.get(scope)!;
      for (const statement of [...(scope === jump ? [] : around.slice(around.indexOf(scope))), jump])
        crossed.add(statement);
      if (jump.kind === "return" && jump.tokens.length > 2) jump.tokens[0].output = `${nameOf(procedure)} = `;
      else blank(jump.tokens);
      surround(jump.tokens, "begin", `${flag} = 1; end`);
    });
    walk(procedure, (statement) => {
      const passing = [...exits.values()].filter(({ crossed }) => crossed.has(statement));
      if (passing.length > 0) skipAfterJumps(statement, passing, `inexact$last${count++}`, isDeclaration);
      if (exits.has(statement)) declareFlag(statement, exits.get(statement)!.flag, isDeclaration);
    });
  }
}

function scopeLeftBy({ kind, tokens }: Statement, around: readonly Statement[]): Statement | undefined {
  if (kind === "return" && tokens[1].text !== "=") return around.find(isRoutine);
  if (kind === "disable")
    return around.findLast((statement) => tokens.length === 3 && nameOf(statement) === inline([tokens[1]]).trimStart());
  if (tokens[1]?.text !== ";") return undefined;
  if (kind === "break") return around.findLast(isLoop);
  return kind === "continue" ? around.findLast(isLoop)?.parts[0] : undefined;
}

/** Of a function, a task or a block. */
function nameOf(statement: Statement): string | undefined {
  const { kind, tokens } = statement;
  if (isRoutine(statement)) return inline([tokens[nextOutside(tokens, 0, "(", ";") - 1]]).trimStart();
  return kind === "begin" && tokens[1]?.text === ":" ? inline([tokens[2]]).trimStart() : undefined;
}

function skipAfterJumps(
  statement: Statement,
  exits: readonly Exit[],
  last: string,
  isDeclaration: IsDeclaration,
): void {
  const unless = (some: readonly Exit[]): string => `if (!(${some.map(({ flag }) => flag).join(" || ")})) begin`;
  const { kind, parts } = statement;
  if (kind === "begin" || isRoutine(statement)) {
    const taken = new Set<Exit>();
    for (const part of parts) {
      if (taken.size > 0 && !isDeclaration(part)) surround(part.tokens, unless([...taken]), "end");
      for (const exit of exits) if (exit.crossed.has(part)) taken.add(exit);
    }
  } else if (kind === "while") {
    surround(headOf(statement), `!(${exits.map(({ flag }) => flag).join(" || ")}) && (`, ")");
  } else if (isLoop(statement)) {
    // Yosys runs the counter to its end, but code after the loop may read the value at which it stopped.
    const first = kind === "for" ? counterOf(statement) : undefined;
    const counter =
      first && first === headOf(statement)[0] && !first.text.startsWith("inexact$") ? inline([first]) : undefined;
    surround(parts[0].tokens, `${unless(exits)} ${counter ? `${last} = ${counter};` : ""}`, "end");
    const restore = `if (${exits.map(({ flag }) => flag).join(" || ")}) ${counter} = ${last}; end`;
    if (counter) surround(statement.tokens, `begin : ${last}_scope integer ${last}; ${last} = 0;`, restore);
  }
}

function declareFlag(scope: Statement, flag: string, isDeclaration: IsDeclaration): void {
  const body = isRoutine(scope) ? scope.parts.slice(scope.parts.findIndex((part) => !isDeclaration(part))) : [scope];
  surround(
    body.flatMap(({ tokens }) => tokens),
    `begin : ${flag}_scope reg ${flag}; ${flag} = 0;`,
    "end",
  );
}
