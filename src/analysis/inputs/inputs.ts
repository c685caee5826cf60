// The options by which every analysis is told which inputs occur.
import type { OperandShape } from "../../circuit/circuit.js";
import { coversEveryInput, hasEqualWeights, type Distribution } from "../../engine/inputs/distribution.js";
import type { Trace } from "../../engine/inputs/trace.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatPercent } from "../../support/format.js";
import { marginalOf, normalised, type OperandLaw } from "./laws.js";

/** Laws in the order of the ports, or by their names, where `*` stands for all that are not named. */
export type OperandLaws = readonly (OperandLaw | undefined)[] | Readonly<Record<string, OperandLaw | undefined>>;

export interface InputOptions {
  /** How the operands are distributed, each on its own. One without a law is uniform. */
  readonly distribution?: OperandLaws;
  /** Each input comes from one of these parts, by their weights. An operand that a part leaves out follows `distribution`. */
  readonly mixture?: readonly { readonly weight: number; readonly distribution: OperandLaws }[];
  /** A trace: the rows of operands to score, as an iterable or an async iterable. It is streamed. */
  readonly inputs?: Trace;
}

/** `description` is for a report. */
export type Inputs = DistributedInputs | { readonly description: string; readonly trace: Trace };

export interface DistributedInputs {
  readonly description: string;
  readonly distribution: Distribution;
  /** Every input of the circuit is as likely as any other. */
  readonly isUniform: boolean;
}

type Ports = readonly Required<OperandShape>[];

export function inputsOf(ports: Ports, { distribution, mixture, inputs }: InputOptions): Inputs {
  if (inputs === undefined) return distributionOf(ports, distribution, mixture);
  if (distribution !== undefined || mixture !== undefined)
    throw new InexactError("option", "a trace gives every operand, so it cannot go with a distribution");
  if (typeof inputs !== "object" || inputs === null || !(Symbol.iterator in inputs || Symbol.asyncIterator in inputs))
    throw new InexactError("option", "inputs must be an iterable or an async iterable of rows of operands");
  return { description: "trace", trace: inputs };
}

function distributionOf(
  ports: Ports,
  common: OperandLaws = [],
  mixture: InputOptions["mixture"] = [{ weight: 1, distribution: [] }],
): DistributedInputs {
  const shared = lawsByPort(ports, common).map((law, index) => marginalOf(ports[index], law));
  const parts = normalised(sharesOf(mixture)).map(({ share, own }) => {
    const laws = lawsByPort(ports, own).map((law, index) =>
      law === undefined ? shared[index] : marginalOf(ports[index], law),
    );
    const text = laws.map((law, index) => `${ports[index].name} ${law.text}`).join(", ");
    return { share, marginals: laws.map(({ marginal }) => marginal), text };
  });
  if (parts.length > 1 && parts.some(({ marginals }) => marginals.some((marginal) => "ones" in marginal)))
    throw new InexactError("option", "a mixture cannot hold probabilities per bit");

  const distribution = { operands: ports, parts: parts.map(({ share, marginals }) => ({ share, marginals })) };
  const isUniform = hasEqualWeights(distribution) && coversEveryInput(distribution);
  const texts = parts.map(({ share, text }) => (parts.length > 1 ? `${formatPercent(share)}: ${text}` : text));
  return { description: isUniform ? "uniform" : texts.join("; "), distribution, isUniform };
}

function sharesOf(mixture: NonNullable<InputOptions["mixture"]>): { share: number; own: OperandLaws }[] {
  const shape = "mixture must be a list of { weight, distribution }";
  if (!(mixture instanceof Array)) throw new InexactError("option", shape);
  const parts = mixture.map((part) => {
    if (part?.distribution === undefined) throw new InexactError("option", shape);
    checkOptionNames(part, ["weight", "distribution"]);
    if (Number.isFinite(part.weight) && part.weight >= 0) return { share: part.weight, own: part.distribution };
    throw new InexactError("option", `a weight in a mixture must be a number from 0 up; got ${part.weight}`);
  });
  if (parts.some(({ share }) => share > 0)) return parts;
  throw new InexactError("option", "a mixture needs a part with a weight above 0");
}

function lawsByPort(ports: Ports, laws: OperandLaws): (OperandLaw | undefined)[] {
  if (typeof laws !== "object" || laws === null)
    throw new InexactError("option", `a distribution must be a list of laws, or laws by name; ${listed(ports)}`);
  if (laws instanceof Array) {
    if (laws.length > ports.length)
      throw new InexactError("option", `${laws.length} laws were given, but ${listed(ports)}`);
    return ports.map((_, index) => laws[index]);
  }
  const named = new Map(Object.entries(laws));
  checkOperandNames(ports, [...named.keys()]);
  return ports.map(({ name }) => named.get(name) ?? named.get("*"));
}

export function checkOperandNames(ports: readonly OperandShape[], given: readonly string[]): void {
  const unknown = given.find((name) => name !== "*" && !ports.some((port) => port.name === name));
  if (unknown !== undefined) throw new InexactError("option", `there is no operand "${unknown}": ${listed(ports)}`);
}

function listed(ports: readonly OperandShape[]): string {
  return `the operands are ${ports.map(({ name }) => name).join(", ")}`;
}
