import type { Command } from "commander";
import { design } from "../catalog/index.js";
import type { Circuit } from "../circuit/circuit.js";

/** The flags that say how to read a circuit. */
export type CircuitFlags = Record<string, unknown>;

export function addCircuitFlags(command: Command): Command {
  return command;
}

/** The circuit that a spec string or some files name. With `needsOperation`, one that is not given is worked out. */
export function loadCircuit(
  names: readonly string[],
  _flags: CircuitFlags,
  _needs: { needsOperation: boolean },
): Promise<Circuit> {
  return Promise.resolve(design(names[0]));
}
