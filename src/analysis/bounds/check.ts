// The provers are loaded on demand, so that a page which never checks does not fetch them.
import type { Circuit } from "../../circuit/circuit.js";
import type { Behaviour } from "../error/subject.js";
import type { CheckOptions, CheckReport } from "./outcome.js";

/**
 * Proves bounds on a circuit's error, or that it equals another, or finds that they do not hold.
 *
 * @example
 * const { verdict, counterexample } = await check(design("mul/bam:width=32,vbl=16"), { where: "wce<=1e6" });
 */
export async function check(subject: Circuit | Behaviour, options: CheckOptions = {}): Promise<CheckReport> {
  return (await import("./checking.js")).runCheck(subject, options);
}

/**
 * For an outside prover: a circuit of the same operands whose one output is 1 on just the inputs that break a bound.
 * Only upper bounds on `wce` and `wcre`, and equality, can be put so.
 */
export async function miterFor(circuit: Circuit, options: CheckOptions = {}): Promise<Circuit> {
  return (await import("./checking.js")).buildViolationCircuit(circuit, options);
}
