// A tally of every input, counted on diagrams of the miter.
import type { Wire } from "../../circuit/netlist.js";
import { abs } from "../../support/integers.js";
import { exactBounds, isOperation, largestMagnitude } from "../comparison/comparison.js";
import { coversEveryInput } from "../inputs/distribution.js";
import { emptyTally, type Needs, type Tally } from "../scoring/tally.js";
import { signOf } from "../comparison/words.js";
import { DiagramLimitError, FALSE, type Diagram } from "../../logic/bdd/bdd.js";
import { errorNetlistOf, inputNumber, type ErrorNetlist, type Question } from "./error-netlist.js";
import { chancesOf } from "./laws.js";
import { momentsOf } from "./moments.js";
import { bestTrial, makeAll } from "./ordering.js";
import type { Pause } from "../../runtime/pause.js";
import { onSharedGates } from "../../logic/equivalence.js";
import { walk, type WireDiagrams } from "../../logic/bdd/wire-bdds.js";
import { extremesOf, farthest, histogramOf, weightedBits } from "./word-diagrams.js";

/** About 50 MB of tables, and a few seconds. */
const NODE_LIMIT = 1 << 21;

export interface SymbolicTally {
  /** The inputs that can occur, each counted once. */
  readonly counts: Pick<Tally, "count" | "invalid" | "overflows">;
  /** Without `largestExact` and relative errors. Unless all inputs are as likely, each counts by its probability. */
  readonly tally: Tally;
}

/** Throws a `DiagramLimitError` where the diagrams grow too large. */
export async function tallySymbolically(question: Question, needs: Needs, pause: Pause): Promise<SymbolicTally> {
  const { miter, wires } = await diagramsOf(question, pause, (miter) => [
    ...miter.error.wires,
    ...(needs.bitErrors ? miter.flips : []),
    ...[miter.wrong, miter.counted, miter.invalid, miter.overflows],
  ]);
  const { diagrams } = wires;
  const unread = BigInt(miter.inputs.length - diagrams.variables);
  const count = (f: Diagram): bigint => diagrams.count(f) << unread;
  const counted = wires.of(miter.counted);
  const counts = {
    count: count(counted),
    invalid: count(wires.of(miter.invalid)),
    overflows: count(wires.of(miter.overflows)),
  };
  const tally = emptyTally();
  if (counted === FALSE) return { counts, tally };

  const inputChances = chancesOf(question.distribution);
  const chances = wires.leaves.map((leaf) => inputChances[leaf - miter.inputs[0]]);
  const weigh = (f: Diagram): bigint => diagrams.count(f, chances) << unread;
  const error = weightedBits(wires, miter.error);
  const negative = diagrams.and(counted, wires.of(signOf(miter.error)));
  const all = await momentsOf(diagrams, error, counted, { squares: needs.squares, chances, pause });
  const below = await momentsOf(diagrams, error, negative, { squares: false, chances, pause });
  const extremes = await extremesOf(diagrams, error, counted, pause);
  const worst = farthest(extremes);
  if (needs.histogramBins > 0) {
    const bounds = { min: extremes[0].value, max: extremes[1].value };
    tally.histogram = await histogramOf(diagrams, error, counted, { bins: needs.histogramBins, bounds, weigh, pause });
  }
  for (const flip of needs.bitErrors ? miter.flips : []) {
    tally.bitErrors.push(weigh(diagrams.and(counted, wires.of(flip))));
    await pause();
  }
  const sums = {
    count: weigh(counted),
    wrong: weigh(wires.of(miter.wrong)),
    signed: all.sum << unread,
    absolute: (all.sum - 2n * below.sum) << unread,
    squared: all.squares << unread,
    worstDistance: abs(worst.value),
    worstInput: inputNumber(miter, wires.onesOf(worst.inputs)!),
  };
  return { counts, tally: { ...tally, ...sums } };
}

/** The largest |exact| of the inputs that count, of which there must be one; `undefined` if it is out of reach. */
export async function largestExactOf(question: Question, pause: Pause): Promise<bigint | undefined> {
  const { reference, operands, overflow, referenceShift, distribution } = question;
  if (isOperation(reference) && coversEveryInput(distribution) && (!overflow || overflow.rule === "count"))
    return largestMagnitude(exactBounds(reference, operands)) << BigInt(referenceShift);
  try {
    const { miter, wires } = await diagramsOf(question, pause, ({ exact, counted }) => [...exact.wires, counted]);
    const extremes = await extremesOf(wires.diagrams, weightedBits(wires, miter.exact), wires.of(miter.counted), pause);
    return abs(farthest(extremes).value);
  } catch (error) {
    if (error instanceof DiagramLimitError) return undefined;
    throw error;
  }
}

async function diagramsOf(
  question: Question,
  pause: Pause,
  rootsOf: (miter: ErrorNetlist) => Wire[],
): Promise<{ miter: ErrorNetlist; wires: WireDiagrams }> {
  const { design, reference } = question;
  let miter = errorNetlistOf(question);
  let trial = await bestTrial(miter, rootsOf(miter), pause);
  if (!trial.isFinished && !isOperation(reference)) {
    miter = errorNetlistOf({ ...question, reference: await onSharedGates(reference, design, pause) });
    trial = await bestTrial(miter, rootsOf(miter), pause);
  }
  const { wires } = trial;
  wires.diagrams.nodeLimit = NODE_LIMIT;
  await makeAll(wires, walk(miter.netlist, rootsOf(miter)).gates, pause);
  return { miter, wires };
}
