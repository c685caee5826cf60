// A tally of every input, counted on diagrams of the miter.
import type { Wire } from "../../circuit/netlist.js";
import { abs } from "../../support/integers.js";
import { exactBounds, isOperation, largestMagnitude, type NetlistComparison } from "../comparison.js";
import { emptyTally, type Needs, type Tally } from "../tally.js";
import { signOf } from "../words.js";
import { DiagramLimitError, FALSE, type Diagram } from "./diagrams.js";
import { errorNetlistOf, inputNumber, type ErrorNetlist } from "./error-netlist.js";
import { momentsOf } from "./moments.js";
import { bestTrial, makeAll } from "./ordering.js";
import type { Pause } from "./pause.js";
import { onSharedGates } from "./shared-gates.js";
import { walk, type WireDiagrams } from "./wire-diagrams.js";
import { extremesOf, farthest, histogramOf, weightedBits } from "./word-diagrams.js";

/** About 50 MB of tables, and a few seconds. */
const NODE_LIMIT = 1 << 21;

/**
 * All of a tally but `largestExact` and what concerns relative errors.
 * @throws DiagramLimitError
 */
export async function tallySymbolically(comparison: NetlistComparison, needs: Needs, pause: Pause): Promise<Tally> {
  const { miter, wires } = await diagramsOf(comparison, pause, (miter) => [
    ...miter.error.wires,
    ...(needs.bitErrors ? miter.flips : []),
    ...[miter.wrong, miter.counted, miter.invalid, miter.overflows],
  ]);
  const { diagrams } = wires;
  const unread = BigInt(miter.inputs.length - diagrams.variables);
  const count = (f: Diagram): bigint => diagrams.count(f) << unread;
  const counted = wires.of(miter.counted);
  const tally = {
    ...emptyTally(),
    count: count(counted),
    invalid: count(wires.of(miter.invalid)),
    overflows: count(wires.of(miter.overflows)),
  };
  if (counted === FALSE) return tally;

  const error = weightedBits(wires, miter.error);
  const negative = diagrams.and(counted, wires.of(signOf(miter.error)));
  const all = await momentsOf(diagrams, error, counted, { squares: needs.squares, pause });
  const below = await momentsOf(diagrams, error, negative, { squares: false, pause });
  const extremes = await extremesOf(diagrams, error, counted, pause);
  const worst = farthest(extremes);
  if (needs.histogramBins > 0) {
    const bounds = { min: extremes[0].value, max: extremes[1].value };
    const { shift, counts } = await histogramOf(diagrams, error, counted, { bins: needs.histogramBins, bounds, pause });
    tally.histogram = { shift, counts: counts.map((inBin) => inBin << unread) };
  }
  return {
    ...tally,
    wrong: count(wires.of(miter.wrong)),
    signed: all.sum << unread,
    absolute: (all.sum - 2n * below.sum) << unread,
    squared: all.squares << unread,
    worstDistance: abs(worst.value),
    worstInput: inputNumber(miter, wires.onesOf(worst.inputs)!),
    bitErrors: needs.bitErrors ? miter.flips.map((flip) => count(diagrams.and(counted, wires.of(flip)))) : [],
  };
}

/** The largest |exact| of the inputs that count, of which there must be one; `undefined` if it is out of reach. */
export async function largestExactOf(comparison: NetlistComparison, pause: Pause): Promise<bigint | undefined> {
  const { reference, operands, overflow, referenceShift } = comparison;
  if (isOperation(reference) && (!overflow || overflow.rule === "count"))
    return largestMagnitude(exactBounds(reference, operands)) << BigInt(referenceShift);
  try {
    const { miter, wires } = await diagramsOf(comparison, pause, ({ exact, counted }) => [...exact.wires, counted]);
    const extremes = await extremesOf(wires.diagrams, weightedBits(wires, miter.exact), wires.of(miter.counted), pause);
    return abs(farthest(extremes).value);
  } catch (error) {
    if (error instanceof DiagramLimitError) return undefined;
    throw error;
  }
}

async function diagramsOf(
  comparison: NetlistComparison,
  pause: Pause,
  rootsOf: (miter: ErrorNetlist) => Wire[],
): Promise<{ miter: ErrorNetlist; wires: WireDiagrams }> {
  const { design, reference } = comparison;
  let miter = errorNetlistOf(comparison);
  let trial = await bestTrial(miter, rootsOf(miter), pause);
  if (!trial.isFinished && !isOperation(reference)) {
    miter = errorNetlistOf({ ...comparison, reference: await onSharedGates(reference, design, pause) });
    trial = await bestTrial(miter, rootsOf(miter), pause);
  }
  const { wires } = trial;
  wires.diagrams.nodeLimit = NODE_LIMIT;
  await makeAll(wires, walk(miter.netlist, rootsOf(miter)).gates, pause);
  return { miter, wires };
}
