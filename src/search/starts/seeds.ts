// The truncated circuits that come nearest to the bounds, one of each style.
import { SIGNED } from "#abi/search";
import type { Pause } from "../../runtime/pause.js";
import { range } from "../../support/arrays.js";
import type { Problem } from "../problem.js";
import type { Gauge, Reading } from "./gauge.js";
import { RIPPLE, termCount, truncated, type Lookahead, type Truncation } from "./truncation.js";

/** A mean is known well enough from this many blocks. */
const BLOCKS = 4;
/** Annealing takes about this much off the delay of a first drawing. */
const DELAY_ALLOWANCE = 1.2;
const STYLES = (["merged", "plain", "promoted"] as const).flatMap((edge) =>
  (["ends", "rows"] as const).map((order) => ({ edge, order })),
);

export async function seedsOf(problem: Problem, gauge: Gauge, pause: Pause): Promise<Reading[]> {
  const { start, hasWorstCase, keepZero } = problem;
  const terms = termCount(start);
  if (terms === 0) return [];
  const hasBias = problem.limits.some(({ kind }) => kind === SIGNED);
  const read = (truncation: Truncation): Reading =>
    gauge(truncated(start, truncation), hasWorstCase || hasBias ? undefined : BLOCKS);

  /** With the constant that suits the bounds best, if any meets them. The worst case wants more than the mean. */
  const balanced = (plain: Truncation): Truncation | undefined => {
    const { bias, usage } = read(plain);
    const factors = keepZero ? [] : hasWorstCase ? [1, 1.5, 2] : [hasBias ? 1 : 0.9];
    const shifted = factors.map((factor) => ({ ...plain, constant: BigInt(Math.round(-bias * factor)) }));
    return usage <= 1 ? plain : shifted.find((truncation) => read(truncation).usage <= 1);
  };

  const exact: Truncation = { dropped: 0, edge: "plain", order: "ends", narrowed: [], constant: 0n, lookahead: RIPPLE };
  const narrowings = [[], ...narrowingsOf(problem, (narrowed) => read({ ...exact, narrowed }).usage)];
  const found: Truncation[] = [];
  for (const narrowed of narrowings) {
    let guess: number | undefined;
    for (const style of STYLES) {
      const best = mostDropped(terms, guess, (dropped) => balanced({ ...exact, ...style, narrowed, dropped }));
      guess = best?.dropped ?? guess;
      if (best) found.push(best);
      await pause();
    }
  }
  if (found.length === 0) return [];
  const lookaheads = lookaheadsOf(problem, (lookahead) => read({ ...found[0], lookahead }));
  return lookaheads.flatMap((lookahead) => found.map((truncation) => read({ ...truncation, lookahead })));
}

/** Bisects for the most terms that can be left out. From a guess, it first takes steps that double. */
function mostDropped(
  terms: number,
  guess: number | undefined,
  attempt: (dropped: number) => Truncation | undefined,
): Truncation | undefined {
  let [best, low, high] = [undefined as Truncation | undefined, -1, terms + 1];
  for (let next = guess ?? terms >> 1, stride = guess === undefined ? terms : 1; high - low > 1; stride *= 2) {
    const met = attempt(next);
    [best, low, high] = met ? [met, next, high] : [best, low, next];
    const middle = (low + high) >> 1;
    next = met ? Math.min(middle, low + stride) : Math.max(middle, high - stride);
  }
  return best;
}

/** Where operands seldom use their top bits: the most of those that can go for half of the bounds. */
function narrowingsOf({ start }: Problem, usageOf: (narrowed: number[]) => number): number[][] {
  let narrowed = start.inputs.map(() => 0);
  for (const [index, { wires }] of start.inputs.slice(0, 2).entries()) {
    const narrower = (): number[] => narrowed.with(index, narrowed[index] + 1);
    while (narrowed[index] < wires.length - 2 && usageOf(narrower()) <= 0.5) narrowed = narrower();
  }
  return narrowed.some((bits) => bits > 0) ? [narrowed] : [];
}

/** The cheapest last adder that annealing may get within the delay, and the cheapest that is within it now. */
function lookaheadsOf(
  { start, goal, ceilings, palette }: Problem,
  read: (lookahead: Lookahead) => Reading,
): Lookahead[] {
  const limit = goal === "delay" ? 0 : ceilings.delay / palette.units.delay;
  if (read(RIPPLE).delay <= limit) return [RIPPLE];
  const width = start.outputs[0].wires.length;
  const columns = [...new Set(range(6).map((eighth) => Math.round((width * eighth) / 8)))];
  const options = [RIPPLE, ...columns.flatMap((from) => [2, 4, 0].map((group) => ({ from, group })))]
    .map((lookahead) => ({ lookahead, ...read(lookahead) }))
    .sort((x, y) => x.price - y.price);
  const fastest = Math.min(...options.map(({ delay }) => delay));
  const within = (most: number): Lookahead => options.find(({ delay }) => delay <= Math.max(fastest, most))!.lookahead;
  return [...new Set([within(DELAY_ALLOWANCE * Math.max(limit, fastest / 1.1)), within(limit)])];
}
