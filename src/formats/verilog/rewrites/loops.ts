import { LIMITS } from "../../limits.js";
import { UNFINISHED_LOOP } from "../../yosys/flatten.js";
import { afterGroup, inline, openBracket, Refusal, replace, splitOutside, surround, type Token } from "../tokens.js";
import { scopesOf, type Entity, type Scopes } from "./scopes.js";
import { counterOf, endOf, forEachStatement, headOf, isLoop, walk, type Statement } from "./statements.js";

/** A loop's keyword and its parentheses. */
const headerOf = ({ tokens }: Statement): Token[] => tokens.slice(0, afterGroup(tokens, 1));

/** The `break` or `continue` statements that belong to `loop` itself. */
function jumpsOf(loop: Statement, kind: string): Statement[] {
  const jumps: Statement[] = [];
  walk(loop, (jump, around) => jump.kind === kind && around.findLast(isLoop) === loop && jumps.push(jump));
  return jumps;
}

function counterEntity(scopes: Scopes, loop: Statement): Entity | undefined {
  const name = counterOf(loop)?.name ?? "";
  return scopes.scopeAt(loop.start).names.get(name) ?? scopes.entityAt(loop.start + 2);
}

const everyTurn = (turn: string): string => `for (${turn} = 0; ${turn} <= ${LIMITS.whileTurns}; ${turn} = ${turn} + 1)`;

/** Marks the inputs for which a loop would go on after its last unrolled turn. */
const giveUp = (turn: string): string => `if (${turn} == ${LIMITS.whileTurns}) $display("${UNFINISHED_LOOP}");`;

/** `foreach (a[i])` runs from the left bound to the right one. */
export function spellOutForeach(tokens: readonly Token[]): void {
  forEachStatement(tokens, "foreach", (loop) => {
    const head = headOf(loop);
    const open = openBracket(head, head.length - 1);
    if (open < 1 || head.slice(0, open).some(({ text }) => text === "[" || text === "."))
      throw new Refusal(loop.tokens[0], "foreach is only read over a whole array, as in foreach (a[i, j])");
    const array = inline(head.slice(0, open));
    const loops = splitOutside(head.slice(open + 1, -1), ",").flatMap((name, at) => {
      const [index, left, right] = [inline(name), `$left(${array}, ${at + 1})`, `$right(${array}, ${at + 1})`];
      const step = `(${left} < ${right} ? 1 : -1)`;
      return index
        ? `for (integer ${index} = ${left}; ${index} != ${right} + ${step}; ${index} = ${index} + ${step})`
        : [];
    });
    // A `break` leaves the loops of all dimensions.
    const label = `inexact$foreach${loop.start}`;
    for (const jump of jumpsOf(loop, "break")) replace([jump.tokens[0]], `disable ${label}`);
    replace(headerOf(loop), `begin : ${label} ${loops.join(" ")}`);
    surround(loop.tokens, "", "end");
  });
}

/** Yosys needs a loop's bound to be constant, so the `!found` of `i >= 0 && !found` becomes a `break`. */
export function splitLoopConditions(tokens: readonly Token[]): void {
  forEachStatement(tokens, "for", (loop) => {
    const [, condition = [], step = []] = splitOutside(headOf(loop), ";");
    const terms = splitOutside(condition, "&&");
    if (terms.length < 2 || ["||", "?"].some((mark) => splitOutside(condition, mark).length > 1)) return;
    const scopes = scopesOf(tokens);
    const counter = counterEntity(scopes, loop);
    const isFalling = step.some(({ text }) => /^(--?|-=|>>=?|\/=?)$/.test(text));
    const stops = (first: Token | undefined, relation: Token | undefined, pattern: RegExp): boolean =>
      first?.name === counter?.name && pattern.test(relation?.text ?? "");
    const [below, above] = [/^(<=?|!=)$/, /^(>=?|!=)$/];
    const bounds = terms.filter(
      (term) =>
        stops(term[0], term[1], isFalling ? above : below) ||
        stops(term.at(-1), term.at(-2), isFalling ? below : above),
    );
    const isConstant = (term: Token[]): boolean => {
      const start = tokens.indexOf(term[0], loop.start);
      return scopes.isConstant(start, start + term.length, counter);
    };
    // The bound may also be the argument of a function, which only Yosys can tell to be constant.
    const bound = bounds.find(isConstant) ?? bounds[0];
    if (!bound) return;
    const others = terms.filter((term) => term !== bound).map(inline);
    replace(condition, inline(bound));
    surround(loop.parts[0].tokens, `begin if (!(${others.join(" && ")})) break;`, "end");
  });
}

/**
 * A `for` is unrolled a fixed number of times if it is on one of `lines`, where Yosys found its bounds to vary, or if it
 * sets its own counter, as in `i = -1` to leave early, which Yosys would ignore. The counter goes on after the loop has
 * stopped, and is put back at the end: so it is a constant in each turn, and most of the turns' logic folds away.
 */
export function spellOutOpenLoops(tokens: readonly Token[], lines: readonly number[]): void {
  forEachStatement(tokens, "for", (loop) => {
    const scopes = scopesOf(tokens);
    const header = headerOf(loop);
    const isListed = lines.some((line) => header[0].line <= line && line <= header[header.length - 1].line);
    const counter = counterEntity(scopes, loop);
    const isInBody = (at: number): boolean => loop.parts[0].start <= at && at < endOf(loop);
    const setsCounter = counter?.uses.some((at) => isInBody(at) && scopes.isWritten(at));
    if (!isListed && !setsCounter) return;
    const parts = splitOutside(headOf(loop), ";");
    if (parts.length !== 3) throw new Refusal(header[0], "syntax error: a for loop has three parts");
    const [start, condition, step] = parts.map(inline);
    const lifetime = scopes.declarations.has(loop.start + 2) ? "automatic" : "";
    const name = inline([counterOf(loop) ?? header[0]]);
    if (parts[2].find((token) => token.name)?.name !== counterOf(loop)?.name || splitOutside(parts[2], ",").length > 1)
      throw new Refusal(
        header[0],
        "a for loop of this kind is only read if its step sets its counter, and nothing else",
      );
    const [turn, going, last, body, rest] = ["turn", "going", "last", "body", "rest"].map(
      (word) => `inexact$${word}${loop.start}`,
    );
    for (const jump of jumpsOf(loop, "continue")) replace([jump.tokens[0]], `disable ${body}`);
    for (const jump of jumpsOf(loop, "break")) replace([jump.tokens[0]], `disable ${rest}`);
    replace(
      header,
      [
        `begin : ${body}_scope ${lifetime} ${start};`,
        `begin : ${turn}_scope integer ${turn}; reg ${going}; reg [$bits(${name}) - 1:0] ${last}; ${going} = 1; ${last} = 0;`,
        `${everyTurn(turn)} begin if (${going}) begin : ${rest} ${going} = 0; ${last} = ${name};`,
        `if (${condition}) begin ${giveUp(turn)} else begin begin : ${body}`,
      ].join(" "),
    );
    for (const jump of setsCounter ? jumpsOf(loop, "break") : [])
      surround(jump.tokens, `begin ${last} = ${name};`, "end");
    surround(loop.tokens, "", `end ${going} = 1; end end end ${step}; end ${name} = ${last}; end end`);
  });
}

/** A `repeat` whose count may vary becomes a `while`. */
export function spellOutRepeats(tokens: readonly Token[]): void {
  forEachStatement(tokens, "repeat", (loop) => {
    if (scopesOf(tokens).isConstant(loop.start + 2, loop.parts[0].start)) return;
    const [left, count] = [`inexact$repeats${loop.start}`, inline(headOf(loop))];
    // The count has its own width and sign, which an assignment would change.
    const start = `begin : ${left}_scope reg [31:0] ${left}; ${left} = (${count}) > 1'sb0 ? {(${count})} : 0;`;
    replace(headerOf(loop), `${start} while (${left} > 0) begin ${left} = ${left} - 1;`);
    surround(loop.tokens, "", "end end");
  });
}

/** Unrolls each `while` a fixed number of times. */
export function boundWhileLoops(tokens: readonly Token[]): void {
  forEachStatement(tokens, "while", (loop) => {
    const [condition, turn] = [inline(headOf(loop)), `inexact$turn${loop.start}`];
    replace(headerOf(loop), everyTurn(turn));
    surround(loop.parts[0].tokens, `begin if (!(${condition})) break; else ${giveUp(turn)} else`, "end");
    surround(loop.tokens, `begin : ${turn}_scope integer ${turn};`, "end");
  });
}
