// Flags that speak of the ports of all the circuits in a comparison.
import { candidatesOf, type CircuitSource } from "../../analysis/explore/candidates.js";
import type { CompareOptions } from "../../analysis/explore/compare.js";
import { circuitOf } from "../../analysis/explore/score.js";
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { printNote } from "../output/output.js";
import { disagreement, type CircuitFlags } from "./circuit-argument.js";

type Cells = CompareOptions["cells"];

/** For each source, the first of its circuits that can be had. */
async function samplesOf(sources: readonly CircuitSource[], cells: Cells): Promise<Circuit[]> {
  const circuits: Circuit[] = [];
  let failure: InexactError | undefined;
  for (const given of sources) {
    for (const { source } of candidatesOf(given, cells)) {
      try {
        circuits.push("load" in source ? await source.load() : circuitOf(source));
        break;
      } catch (error) {
        if (!(error instanceof InexactError)) throw error;
        failure ??= error;
      }
    }
  }
  if (circuits.length === 0 && failure) throw failure;
  return circuits;
}

/** `--op` and `--signed` say how to read files. Without a file they could only be meant for a spec, which has its own. */
export async function checkSpecs(sources: readonly CircuitSource[], flags: CircuitFlags, cells: Cells): Promise<void> {
  if ((flags.op ?? flags.signed ?? flags.unsigned) === undefined) return;
  const specs = sources.filter((source) => typeof source === "string");
  const circuits = await samplesOf(specs, cells).catch(() => []);
  const [problem] = circuits.flatMap((circuit) => disagreement(circuit, flags) ?? []);
  if (problem === undefined) return;
  if (specs.length === sources.length) throw new InexactError("option", problem);
  printNote(problem);
}

/**
 * The circuit whose operands say how to read laws, traces and histograms, which then hold by position for all. It has
 * the operands that are `named`, and does not depend on the order of the sources.
 */
export async function namingCircuit(
  sources: readonly CircuitSource[],
  named: readonly string[],
  cells: Cells,
): Promise<Circuit> {
  const circuits = await samplesOf(sources, cells);
  const namesOf = ({ inputs }: Circuit): string[] => inputs.map(({ name }) => name);
  const lacks = (circuit: Circuit): number => named.filter((name) => !namesOf(circuit).includes(name)).length;
  const isFile = ({ citation }: Circuit): number => Number(citation === undefined);
  const [chosen] = circuits.toSorted(
    (x, y) => lacks(x) - lacks(y) || isFile(x) - isFile(y) || (x.name < y.name ? -1 : 1),
  );
  for (const name of named) {
    const rival = circuits.find(
      (circuit) => ![-1, namesOf(chosen).indexOf(name)].includes(namesOf(circuit).indexOf(name)),
    );
    if (rival && namesOf(chosen).includes(name))
      throw new InexactError(
        "option",
        `the operand ${name} has one place in ${chosen.name} and another in ${rival.name}`,
        {
          names: [name],
          advice: ["give the files' operands in one order with --operands"],
        },
      );
  }
  if (circuits.some((circuit) => String(namesOf(circuit)) !== String(namesOf(chosen))))
    printNote(
      `the operands are called ${namesOf(chosen).join(", ")}, as in ${chosen.name}; other circuits take them by position`,
    );
  return chosen;
}
