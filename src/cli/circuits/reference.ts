// The second circuit of a command, which is read with the same flags as the first.
import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { isSpec, loadCircuit, type CircuitFlags } from "./circuit-argument.js";

interface ReferenceFlags extends CircuitFlags {
  readonly againstTop?: string;
}

/** A flag that names a part of the `first` design is dropped if this one has no such part. */
export function loadReference(name: string, flags: ReferenceFlags, first: readonly string[]): Promise<Circuit> {
  if (isSpec(name)) return loadCircuit([name], flags, { needsOperation: false });
  return readReference(name, { ...flags, top: flags.againstTop ?? flags.top }, !first.some(isSpec));
}

async function readReference(name: string, flags: ReferenceFlags, mayDrop: boolean): Promise<Circuit> {
  try {
    return await loadCircuit([name], flags, { needsOperation: false });
  } catch (error) {
    const fewer = error instanceof InexactError && mayDrop && without(flags, error);
    if (!fewer) throw error;
    return readReference(name, { ...flags, ...fewer }, mayDrop);
  }
}

function without(flags: ReferenceFlags, { kind, names: [part] }: InexactError): CircuitFlags | undefined {
  const { top, againstTop, param = {}, set = {}, operands, result } = flags;
  const isPart = (name: string): boolean => name === part || name.startsWith(`${part}[`);
  const rest = <Value>(values: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !isPart(name)));
  if (kind === "missing-module" && top === part && againstTop === undefined) return { top: undefined };
  if (kind === "missing-parameter" && part in param) return { param: rest(param) };
  if (kind === "missing-input" && Object.keys(set).some(isPart)) return { set: rest(set) };
  if (kind === "missing-input" && operands?.some(isPart)) return { operands: undefined };
  return kind === "missing-output" && result?.some(isPart) ? { result: undefined } : undefined;
}
