import { LIMITS } from "../../limits.js";
import { afterGroup, inline, replace, splitOutside, surround, type Token } from "../tokens.js";
import { counterOf, forEachStatement, headOf, walk, type Statement } from "./statements.js";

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

/** Yosys ignores an assignment to a loop's counter, as in `i = -1` to leave early. As a `while`, the loop comes out right. */
export function spellOutSteeredLoops(tokens: readonly Token[]): void {
  forEachStatement(tokens, "for", (loop) => {
    const [start, condition, step] = splitOutside(headOf(loop), ";").map(inline);
    if (!assignedIn(loop).has(counterOf(loop)?.name)) return;
    replace(loop.tokens.slice(0, afterGroup(loop.tokens, 1)), `begin ${start}; while (${condition}) begin`);
    surround(loop.tokens, "", `${step}; end end`);
  });
}

/** The variables that the statements inside `loop` assign. */
function assignedIn(loop: Statement): Set<string | undefined> {
  const names = new Set<string | undefined>();
  walk(loop, ({ tokens: [first, next] }) => first?.name && /^[[=+<>-]$/.test(next?.text) && names.add(first.name));
  return names;
}

/** Unrolls each `while` a fixed number of times. If it would go on after that, all that it assigns is `x`. */
export function boundWhileLoops(tokens: readonly Token[]): void {
  let count = 0;
  forEachStatement(tokens, "while", (loop) => {
    const [condition, turn] = [inline(headOf(loop)), `inexact$turn${count++}`];
    const unfinished = [...assignedIn(loop)].map((name) => `\\${name} = 'bx;`).join(" ");
    replace(
      loop.tokens.slice(0, afterGroup(loop.tokens, 1)),
      `for (${turn} = 0; ${turn} < ${LIMITS.whileTurns}; ${turn} = ${turn} + 1)`,
    );
    surround(
      loop.parts[0].tokens,
      `begin if (!(${condition})) break;`,
      `if (${turn} == ${LIMITS.whileTurns - 1}) begin ${unfinished} end end`,
    );
    surround(loop.tokens, `begin : ${turn}_scope integer ${turn};`, "end");
  });
}
