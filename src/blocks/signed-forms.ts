import type { Builder } from "../circuit/builder.js";
import { buildCircuit, copyHardware, operandShapes, type Circuit } from "../circuit/circuit.js";
import { hardwareOf, movePort } from "../circuit/hardware.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { checkChoice, checkCircuit } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { invertIf } from "./bitwise.js";

/** The two's complement of the word if `negate`: every bit above its lowest 1 is inverted. */
function negateIf(net: Builder, negate: Wire, word: Bus): Bus {
  let anyBelow = net.zero;
  return word.map((wire) => {
    const bit = net.xor(wire, net.and(negate, anyBelow));
    anyBelow = net.or(anyBelow, wire);
    return bit;
  });
}

const NEGATIONS = { magnitude: negateIf, ones: invertIf };

/** How signs are taken off and put back: exactly (`magnitude`), or by the one's complement, which is off by one. */
export type SignedForm = keyof typeof NEGATIONS;

export const SIGNED_FORMS = Object.keys(NEGATIONS) as SignedForm[];

/**
 * A multiplier of two's complement words, from an unsigned one of the same width that multiplies their sizes.
 *
 * @example
 * const signed = signedMultiplier(await readCircuit("mine.v"), "ones");
 */
export function signedMultiplier(circuit: Circuit, form: SignedForm = "magnitude"): Circuit {
  checkCircuit(circuit);
  const negate = NEGATIONS[checkChoice("the signed form", form, SIGNED_FORMS)];
  const { name, citation, operation, inputs } = circuit;
  if (operation?.kind !== "mul" || inputs.length !== 2 || inputs.some(({ signed }) => signed))
    throw new InexactError("circuit", `${name} is not a multiplier of two unsigned words, so it has no signed form`);

  const hardware = hardwareOf(circuit);
  const shape = {
    name,
    inputs: operandShapes(circuit).map((operand) => ({ ...operand, signed: true })),
    operation,
    latency: hardware.latency,
  };
  const signed = buildCircuit(shape, (net, a, b) => {
    const sizes = [a, b].flatMap((word) => negate(net, word.at(-1)!, word));
    const wires = copyHardware(net, hardware, sizes);
    net.trees.push(...(circuit.structure?.trees ?? []));
    net.chainCells.push(...(circuit.structure?.chainCells ?? []));
    for (const wire of hardware.core ?? []) net.core.push(wires[wire]);

    // In a pipeline the sign travels beside its product.
    let sign: Bus = [net.xor(a.at(-1)!, b.at(-1)!)];
    for (let cycle = 0; cycle < hardware.latency; cycle++) sign = net.delay(sign);
    const [product, ...others] = hardware.outputs.map((port) => movePort(port, wires));
    return [{ ...product, signed: true, wires: negate(net, sign[0], product.wires) }, ...others];
  });
  return { ...signed, ...(citation && { citation }), ...(circuit.isTable && { isTable: true }) };
}
