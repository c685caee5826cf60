import type { SignedForm } from "../../blocks/signed-forms.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { ReadFileOptions } from "../../node/read-circuit.js";
import { pick } from "../../support/objects.js";

/** The flags that say how to read a circuit. */
export interface CircuitFlags extends Omit<ReadFileOptions, "needsOperation" | "onNote"> {
  readonly unsigned?: boolean;
  readonly signedBy?: SignedForm;
}

export const signedOf = ({ signed, unsigned }: CircuitFlags): boolean | undefined => (unsigned ? false : signed);

/** Reads a design by those of a command's flags that say how. */
export async function readFiles(
  paths: readonly string[],
  flags: CircuitFlags,
  options: Pick<ReadFileOptions, "needsOperation" | "onNote">,
): Promise<Circuit> {
  const { readCircuit, READ_FILE_OPTIONS } = await import("../../node/read-circuit.js");
  const reading = { ...pick(flags, READ_FILE_OPTIONS), signed: signedOf(flags), ...options };
  if (flags.signedBy === undefined) return readCircuit(paths, reading);
  const { signedMultiplier } = await import("../../blocks/signed-forms.js");
  return signedMultiplier(await readCircuit(paths, { op: "mul", ...reading, signed: false }), flags.signedBy);
}
