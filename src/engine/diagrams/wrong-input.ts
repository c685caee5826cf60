// A search for one input with an error, for circuits whose diagrams are too large. Finding none proves nothing.
import { coneOf, Gate, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { DiagramLimitError, not } from "../../logic/bdd/bdd.js";
import { errorNetlistOf, inputNumber, type ErrorNetlist, type Question } from "./error-netlist.js";
import { simulateRandomly } from "../../logic/signatures.js";
import type { Pause } from "../../runtime/pause.js";
import { walk, WireDiagrams } from "../../logic/bdd/wire-bdds.js";

const RANDOM_ROUNDS = 256;
const MAX_SUSPECTS = 200;
const SUSPECT_NODES = 10_000;

export async function findWrongInput(question: Question, pause: Pause): Promise<bigint | undefined> {
  const miter = errorNetlistOf(question);
  const { netlist, inputs } = miter;
  const random = new Random(1);
  const [everOne, everZero] = [new Int32Array(netlist.gates.length), new Int32Array(netlist.gates.length)];
  const attempt = (round: number, fixed?: Map<Wire, number>): bigint | undefined => {
    const values = simulateRandomly(netlist, random, round, fixed);
    values.forEach((word, wire) => {
      everOne[wire] |= word;
      everZero[wire] |= ~word;
    });
    const pattern = values[miter.wrong] & -values[miter.wrong];
    const ones = inputs.filter((wire) => (values[wire] & pattern) !== 0);
    return pattern === 0 ? undefined : inputNumber(miter, ones);
  };

  for (let round = 0; round < RANDOM_ROUNDS; round++) {
    const found = attempt(round);
    if (found !== undefined) return found;
    await pause();
  }

  // A rare error hides behind a gate that only one side has, and that no random input has switched.
  const [inActual, inExact] = [miter.actual, miter.exact].map(({ wires }) => coneOf(netlist, wires));
  const isSuspect = (wire: Wire): boolean =>
    netlist.gates[wire] > Gate.Not && inActual[wire] !== inExact[wire] && !(everOne[wire] && everZero[wire]);
  for (const suspect of range(netlist.gates.length).filter(isSuspect).reverse().slice(0, MAX_SUSPECTS)) {
    const fixed = isSuspect(suspect) ? inputsThatSet(miter, suspect, everOne[suspect] === 0) : undefined;
    const found = fixed && attempt(0, fixed);
    if (found !== undefined) return found;
    await pause();
  }
  return undefined;
}

/** Words for the inputs that `wire` reads, under which it is `value`. */
function inputsThatSet({ netlist }: ErrorNetlist, wire: Wire, value: boolean): Map<Wire, number> | undefined {
  try {
    const wires = new WireDiagrams(netlist, walk(netlist, [wire]).leaves, SUSPECT_NODES);
    const ones = wires.onesOf(value ? wires.of(wire) : not(wires.of(wire)));
    return ones && new Map(wires.leaves.map((leaf) => [leaf, ones.includes(leaf) ? -1 : 0]));
  } catch (error) {
    if (error instanceof DiagramLimitError) return undefined;
    throw error;
  }
}
