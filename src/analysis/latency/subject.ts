// The ports of a speculating circuit, and the conditions on them as circuits of one output bit.
import { resize } from "../../blocks/bus.js";
import { exactFloatProduct } from "../../blocks/float-product.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, instantiateClocked, operandShapes, type Circuit, type Port } from "../../circuit/circuit.js";
import { depthOf, movePort } from "../../circuit/hardware.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import type { NetlistComparison } from "../../engine/comparison/comparison.js";
import { buildMiter, type Miter } from "../../engine/comparison/miter.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { comparisonOf, type SubjectOptions } from "../error/subject.js";

/** The names of outputs, where they are not the usual ones. */
export interface RoleOptions {
  /** The fast path's value, or its parts from the highest: `cout,sum`. By default, an output named like `spec` or `fast`. */
  readonly speculated?: string;
  /** The bit that asks for the slow path, or with `!` in front, the bit that does not. By default, one like `slow`. */
  readonly slow?: string;
  /** The number of the path that is taken, if there are more than two. By default, an output named `path`. */
  readonly path?: string;
}

const USUAL_NAMES = {
  speculated: /spec|fast|approx|early/i,
  slow: /slow|stall|miss|err|hold|wait|flag/i,
  path: /^path$/i,
};
const MAX_PATH_BITS = 4;

export function findRole(circuit: Circuit, role: keyof RoleOptions, given?: string): Port | undefined {
  const { name, outputs } = circuit;
  const names = outputs.map((port) => port.name);
  if (given === undefined) {
    const suits = ({ wires }: Port): boolean => role === "path" || (wires.length === 1) === (role === "slow");
    const found = outputs.slice(1).filter((port) => USUAL_NAMES[role].test(port.name) && suits(port));
    return found.find((port) => port.name === role) ?? (found.length === 1 ? found[0] : undefined);
  }
  if (names.includes(given)) return outputs[names.indexOf(given)];
  if (role === "speculated" && given.includes(",")) {
    const parts = given.split(",").map((part) => findRole(circuit, role, part.trim())!);
    const wires = parts.toReversed().flatMap((part) => part.wires);
    return { name: parts.map((part) => part.name).join(), signed: false, wires };
  }
  throw new InexactError(
    "option",
    `${name} has no output "${given}" (it has ${names.join(", ")})${didYouMean(given, names)}`,
  );
}

/**
 * The circuit with another of its outputs for its main result, as a function of one input. Whatever that output's
 * width, the same inputs overflow as before.
 */
export function showing(circuit: Circuit, port: Port): Circuit {
  const { operation, outputs } = circuit;
  const [{ wires, signed }] = outputs;
  return {
    ...circuit,
    hardware: undefined,
    outputs: [{ ...port, signed, wires: resize(port.wires, Math.max(wires.length, port.wires.length), signed) }],
    operation: operation && {
      ...operation,
      exactBits: operation.exactBits ?? wires.length - (operation.fractionBits ?? 0),
    },
  };
}

/** What the conditions are made of. */
export interface Signals {
  readonly slow: Wire;
  readonly path: Bus;
  readonly final: Miter;
  readonly speculated: Miter;
}

export class Speculator {
  readonly speculated: Port;
  readonly slow: Port;
  readonly path?: Port;
  /** The value of the flag's port on the slow path. */
  readonly slowValue: 0 | 1;
  /** What a right result equals. Absent for the circuit's own operation. */
  readonly reference?: Circuit;
  /** The result, the speculated result, the flag and any path's number, as functions of one input. */
  readonly logic: Circuit;

  constructor(
    readonly circuit: Circuit,
    options: RoleOptions & { readonly against?: Circuit },
  ) {
    const needed = (role: "speculated" | "slow", what: string, given?: string): Port => {
      const port = findRole(circuit, role, given);
      if (port) return port;
      const names = circuit.outputs.map(({ name }) => name).join(", ");
      throw new InexactError(
        "circuit",
        `${circuit.name} shows no ${what} among its outputs (${names}): name one with --${role}`,
      );
    };
    this.slowValue = /^[!~]/.test(options.slow ?? "") ? 0 : 1;
    this.slow = needed("slow", "slow flag", options.slow?.replace(/^[!~]/, ""));
    this.speculated = needed("speculated", "speculated result", options.speculated);
    this.path = findRole(circuit, "path", options.path);
    this.reference = options.against ?? truncatingMultiplier(circuit);
    if (this.slow.wires.length !== 1)
      throw new InexactError(
        "option",
        `the slow flag must be one bit, and ${this.slow.name} has ${this.slow.wires.length}`,
      );
    if ((this.path?.wires.length ?? 0) > MAX_PATH_BITS)
      throw new InexactError("option", `a path's number has at most ${MAX_PATH_BITS} bits`);
    this.logic = logicOf(circuit, [this.speculated, this.slow, ...(this.path ? [this.path] : [])]);
  }

  /** A speculated result that lacks bits is wrong wherever they matter, which is seldom what was meant. */
  get notes(): string[] {
    const { circuit, speculated } = this;
    const [ours, theirs] = [speculated, circuit.outputs[0]].map(({ wires }) => wires.length);
    if (ours >= theirs || circuit.hardware?.hasMemory) return [];
    return [`${speculated.name} has ${ours} bits and the result ${theirs}: name all its parts, as in cout,sum`];
  }

  /** A circuit whose one output bit says whether a condition holds. */
  condition(holds: (net: Builder, signals: Signals) => Wire): Circuit {
    const { logic } = this;
    return buildCircuit({ name: logic.name, inputs: operandShapes(logic) }, (net, ...operands) => {
      const bits = operands.flat();
      const [, , flag, number] = placed(net, logic, bits);
      const [final, speculated] = logic.outputs
        .slice(0, 2)
        .map((port) => miterOf(net, showing(logic, port), bits, { against: this.reference }));
      const slow = net.xor(flag.wires[0], 1 - this.slowValue);
      const path = number?.wires ?? [];
      const bit = net.and(final.counted, holds(net, { slow, path, final, speculated }));
      return [{ name: "holds", signed: false, wires: [bit] }];
    });
  }
}

function placed(net: Builder, { netlist, outputs }: Circuit, inputs: Bus): Port[] {
  const wires = net.copy(netlist, inputs);
  return outputs.map((port) => movePort(port, wires));
}

/** The main result at its latency, and then the `fast` ports at theirs. */
export function logicOf(circuit: Circuit, fast: readonly Port[]): Circuit {
  const early = firstCycleOf(circuit, fast);
  if (!early) return { ...circuit, hardware: undefined, outputs: [circuit.outputs[0], ...fast] };
  const { name, operation, float } = circuit;
  return buildCircuit({ name, inputs: operandShapes(circuit), operation, float }, (net, ...operands) => [
    placed(net, circuit, operands.flat())[0],
    ...placed(net, early, operands.flat()),
  ]);
}

/** The `fast` ports as soon as an operand reaches them all, if that is before the result: a flag may last one cycle. */
function firstCycleOf(circuit: Circuit, fast: readonly Port[]): Circuit | undefined {
  const { hardware, outputs } = circuit;
  if (!hardware || outputs.some(({ probe }) => probe)) return undefined;
  const among = (ports: readonly Port[]): Port[] =>
    fast.map(({ name }) => findRole({ ...circuit, outputs: ports }, "speculated", name)!);
  const latency = Math.max(...among(hardware.outputs).map(({ wires }) => depthOf(hardware, wires)));
  if (latency >= hardware.latency) return undefined;
  const early = buildCircuit({ inputs: operandShapes(circuit), latency }, (net, ...operands) =>
    among(instantiateClocked(net, circuit, operands)),
  );
  // In a design of several cycles, a speculated result with state of its own may need them all.
  const isIterative = hardware.latency > depthOf(hardware, hardware.outputs[0].wires) && fast[0] !== outputs[0];
  return isIterative && early.hardware?.hasMemory ? undefined : early;
}

/** Floating-point words are compared as bit patterns. */
export function miterOf(net: Builder, circuit: Circuit, inputs: Bus, options: SubjectOptions): Miter {
  return buildMiter(net, comparisonOf(circuit, options) as NetlistComparison, inputs);
}

function truncatingMultiplier(circuit: Circuit): Circuit | undefined {
  const { float } = circuit;
  const shape = { name: "the truncated product", inputs: operandShapes(circuit), float };
  return float && buildCircuit(shape, (net, ...operands) => exactFloatProduct(net, float, operands));
}
