import type { Role } from "../../apps/arithmetic/workbench.js";
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";

/** A file is probed, so that a circuit in the wrong role is caught. Where probing cannot tell, the role says what it is. */
export async function loadFor(role: Role, names: readonly string[], flags: CircuitFlags): Promise<Circuit> {
  if (role === "mac" || role === "filter") return loadCircuit(names, flags, { needsOperation: false });
  try {
    return await loadCircuit(names, flags, { needsOperation: true });
  } catch (error) {
    if (!(error instanceof InexactError && error.kind === "unclear-operation")) throw error;
    return loadCircuit(names, { ...flags, op: role }, { needsOperation: true });
  }
}
