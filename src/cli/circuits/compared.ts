// A design, and the circuit of --against if there is one.
import type { Command } from "commander";
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { printNote } from "../output/output.js";
import { loadCircuit, type CircuitFlags } from "./circuit-argument.js";

export interface AgainstFlags extends CircuitFlags {
  readonly against?: string;
  readonly againstTop?: string;
}

export function addAgainstFlags(command: Command): Command {
  return command
    .option("--against <circuit>", "compare with another circuit, in place of exact arithmetic")
    .option("--against-top <name>", "the top module of that circuit (default: --top, if it has that module)");
}

export async function loadCompared(
  names: string[],
  flags: AgainstFlags,
): Promise<{ circuit: Circuit; against?: Circuit }> {
  const name = flags.against;
  const circuit = await loadCircuit(names, flags, { needsOperation: name === undefined });
  if (name === undefined) {
    if (flags.againstTop === undefined) return { circuit };
    throw new InexactError("option", "--against-top names a module in the file of --against, and none is given");
  }
  const against = await (await import("./reference.js")).loadReference(name, flags, names);
  // Two designs are compared for every value of an enable that both have. Otherwise it is driven.
  if (!flags.drivesControls && against.inputs.length !== circuit.inputs.length)
    return loadCompared(names, { ...flags, drivesControls: true });
  if (circuit.float ?? against.float) printNote("floating-point results are compared as bit patterns");
  return { circuit, against };
}
