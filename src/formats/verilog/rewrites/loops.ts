import { LIMITS } from "../../limits.js";
import { afterGroup, inline, lineOf, nextOutside, replace, splitOutside, surround, type Token } from "../tokens.js";
import { counterOf, forEachStatement, headOf, isDeclaration, isLoop, walk, type Statement } from "./statements.js";

/** A loop's keyword and its parentheses. */
const headerOf = ({ tokens }: Statement): Token[] => tokens.slice(0, afterGroup(tokens, 1));

/** `foreach (a[i])` runs from the left bound to the right one. */
export function spellOutForeach(tokens: readonly Token[]): void {
  forEachStatement(tokens, "foreach", (loop) => {
    const head = headOf(loop);
    const open = head.findLastIndex(({ text }) => text === "[");
    const array = inline(head.slice(0, open));
    const loops = splitOutside(head.slice(open + 1, -1), ",").map((name, at) => {
      const [index, left, right] = [inline(name), `$left(${array}, ${at + 1})`, `$right(${array}, ${at + 1})`];
      const step = `(${left} < ${right} ? 1 : -1)`;
      return `for (integer ${index} = ${left}; ${index} != ${right} + ${step}; ${index} = ${index} + ${step})`;
    });
    replace(loop.tokens.slice(0, head.length + 3), loops.join(" "));
  });
}

/** Yosys needs a loop's bound to be constant, so the `!found` of `i >= 0 && !found` becomes a `break`. */
export function splitLoopConditions(tokens: readonly Token[]): void {
  forEachStatement(tokens, "for", (loop) => {
    const [, condition = []] = splitOutside(headOf(loop), ";");
    const counter = counterOf(loop)?.text;
    const terms = splitOutside(condition, "&&");
    const bound = terms.find(
      (term) => term.some(({ text }) => text === counter) && !term.some(({ text }) => text === "["),
    );
    if (terms.length < 2 || !bound || ["||", "?"].some((mark) => splitOutside(condition, mark).length > 1)) return;
    const others = terms.filter((term) => term !== bound).map(inline);
    replace(condition, inline(bound));
    surround(loop.parts[0].tokens, `begin if (!(${others.join(" && ")})) break;`, "end");
  });
}

/**
 * A `for` becomes a `while` if it is on one of `lines`, where Yosys found its bounds to vary, or if it sets its own
 * counter, as in `i = -1` to leave early, which Yosys would ignore.
 */
export function spellOutOpenLoops(tokens: readonly Token[], lines: readonly number[]): void {
  const lineAt = (token: Token): number => lineOf(tokens, tokens.indexOf(token));
  forEachStatement(tokens, "for", (loop) => {
    const header = headerOf(loop);
    const isListed = lines.some((line) => lineAt(header[0]) <= line && line <= lineAt(header[header.length - 1]));
    if (!isListed && !assignedIn(loop).has(counterOf(loop)?.name)) return;
    const [start, condition, step] = splitOutside(headOf(loop), ";").map(inline);
    walk(loop, (jump, around) => {
      if (jump.kind === "continue" && around.findLast(isLoop) === loop) surround(jump.tokens, `begin ${step};`, "end");
    });
    replace(header, `begin ${start}; while (${condition}) begin`);
    surround(loop.tokens, "", `${step}; end end`);
  });
}

/** A `repeat` whose count may vary becomes a `while`. */
export function spellOutRepeats(tokens: readonly Token[]): void {
  let count = 0;
  forEachStatement(tokens, "repeat", (loop) => {
    if (!headOf(loop).some(({ name }) => name)) return;
    const left = `inexact$repeats${count++}`;
    const start = `begin : ${left}_scope integer ${left}; ${left} = ${inline(headOf(loop))};`;
    replace(headerOf(loop), `${start} while (${left} > 0) begin ${left} = ${left} - 1;`);
    surround(loop.tokens, "", "end end");
  });
}

/** The variables that the statements inside `loop` assign, but for those declared there. */
function assignedIn(loop: Statement): Set<string | undefined> {
  const names = new Set<string | undefined>();
  const declared: Token[] = [];
  walk(loop, (statement) => {
    const { kind, tokens } = statement;
    if (kind === "{")
      for (const [word] of splitOutside(tokens.slice(1, afterGroup(tokens, 0) - 1), ",")) names.add(word.name);
    else if (kind === "+" || kind === "-") names.add(tokens[2].name);
    else if (isDeclaration(statement))
      declared.push(...splitOutside(tokens.slice(0, -1), ",").map((part) => part[nextOutside(part, 0, "=") - 1]));
    else if (/^[[=+<>*/%&|^-]$/.test(tokens[1]?.text)) names.add(tokens[0].name);
  });
  for (const name of [undefined, ...declared.map((token) => token?.name)]) names.delete(name);
  return names;
}

/** Unrolls each `while` a fixed number of times. If it would go on after that, all that it assigns is `x`. */
export function boundWhileLoops(tokens: readonly Token[]): void {
  let count = 0;
  forEachStatement(tokens, "while", (loop) => {
    const [condition, turn] = [inline(headOf(loop)), `inexact$turn${count++}`];
    const unfinished = [...assignedIn(loop)].map((name) => `\\${name} = 'bx;`).join(" ");
    const header = headerOf(loop);
    replace(header, `for (${turn} = 0; ${turn} <= ${LIMITS.whileTurns}; ${turn} = ${turn} + 1)`);
    const giveUp = `if (${turn} == ${LIMITS.whileTurns}) begin ${unfinished} end`;
    surround(loop.parts[0].tokens, `begin if (!(${condition})) break; else ${giveUp} else`, "end");
    surround(loop.tokens, `begin : ${turn}_scope integer ${turn};`, "end");
  });
}
