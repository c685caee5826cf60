// Searches for a cheaper circuit than the one on the page.
import type { Circuit } from "inexact";
import type { ApproximationReport, Costs, Goal, SearchProgress } from "inexact/search";
import { packFiles, readingOf, withReading } from "../source.js";
import type { Context } from "./protocol.js";
import { optionsFor, type Subject } from "./subject.js";

export interface Wish {
  readonly subject: Subject;
  readonly where: string;
  readonly minimize: Goal;
  readonly time: number;
  readonly keepZero: boolean;
}

export interface Shrunk {
  readonly exact: Costs;
  /** The best cost so far, by the share of the search that was done. */
  readonly trail: readonly (readonly [done: number, cost: number])[];
  /** `source` opens or pins the circuit. */
  readonly result?: { readonly circuit: Circuit; readonly report: ApproximationReport; readonly source: string };
}

export async function shrink(
  { subject, ...wish }: Wish,
  { signal, show, onProgress }: Context<Shrunk>,
): Promise<Shrunk> {
  const [{ approximate }, { exportCircuit }] = await Promise.all([import("inexact/search"), import("inexact/formats")]);
  const trail: [number, number][] = [];
  const follow = ({ best, exact, ...progress }: SearchProgress): void => {
    if (best) trail.push([progress.done, best[wish.minimize]]);
    show({ exact, trail });
    onProgress(progress);
  };
  const options = { ...wish, ...(await optionsFor(subject)), signal, onProgress: follow };
  const { circuit, report } = await approximate(subject.circuit, options);

  // BLIF is read without Yosys, but it does not say what a circuit computes.
  const name = `${wish.where.replace(/[^\w.]+/g, "_").replace(/^_|_$/g, "")}.blif`;
  const files = await packFiles([new File([exportCircuit(circuit, "blif")], name)]);
  const words = circuit.inputs.filter(({ wires }) => wires.length > 1);
  const signedNames = words.filter(({ signed }) => signed).map(({ name }) => name);
  const isMixed = signedNames.length > 0 && signedNames.length < words.length;
  const { kind, fractionBits } = circuit.operation!;
  const source = withReading(files, {
    ...readingOf(files),
    ...(kind !== "weighted" && { op: kind }),
    ...(isMixed ? { signedOperands: signedNames.join() } : { signed: String(Number(signedNames.length > 0)) }),
    ...(fractionBits && { resultShift: String(-fractionBits) }),
  });
  return {
    exact: report.exact.costs,
    trail: [...trail, [1, report.costs[wish.minimize]]],
    result: { circuit, report, source },
  };
}
