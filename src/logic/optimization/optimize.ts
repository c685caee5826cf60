// Exact optimisation. Each edit is proved by the truth tables of a cut or a window, so the function never changes.
import { Builder } from "../../circuit/builder.js";
import type { Circuit, Port } from "../../circuit/circuit.js";
import { compact, Gate, type Bus, type Netlist } from "../../circuit/netlist.js";
import { buildNetwork, networkOf, withAdders } from "../conversion.js";
import type { Network } from "../network.js";
import { Timing } from "./estimates.js";
import { Pass, type PassOptions } from "./pass.js";

export interface OptimizationOptions {
  /**
   * `"kept"`, the default, lets no path grow longer than the critical one, by the estimates. `"untouched"` also leaves
   * the paths alone that come near to that. `"free"` cares for size alone.
   */
  readonly delay?: "kept" | "untouched" | "free";
  /** A plan of passes, in which `w` is one that wanders and `p` a plain one. */
  readonly passes?: string;
}

/** The first passes gain most, so a very large network gets no others. */
const usualPasses = ({ size }: Network): string => (size < 15_000 ? "pwpwp" : size < 60_000 ? "pp" : "p");

/** The share of the delay within which a path is near critical. */
const NEAR_CRITICAL = 0.1;

/** An optimised copy of a network that has not been edited. */
export function optimizeNetwork(
  drawn: Network,
  { delay = "kept", passes = usualPasses(drawn) }: OptimizationOptions = {},
): Network {
  const network = withAdders(drawn);
  const deadline = delay === "free" ? Infinity : new Timing(network, network.topologicalOrder()).delay;
  const leastSlack = delay === "untouched" ? NEAR_CRITICAL * deadline : -Infinity;
  let stirred: PassOptions["stirred"];
  for (const kind of passes) {
    const wanders = kind === "w";
    if (stirred?.size !== 0 || wanders) stirred = new Pass(network, { deadline, leastSlack, wanders, stirred }).run();
  }
  return network;
}

/** How to optimise: a copy of a network, with the same inputs and outputs. */
export type Optimizer = (drawn: Network) => Network;

/** The same circuit in fewer gates. Registers and kept wires stay, and nothing is merged across them. */
export function optimizeCircuit(circuit: Circuit, optimizer: Optimizer = optimizeNetwork): Circuit {
  const { hardware } = circuit;
  const plain = {
    ...circuit,
    structure: undefined,
    placement: undefined,
    ...optimizeLogic(circuit.netlist, circuit.outputs, [], optimizer).logic,
  };
  if (!hardware) return plain;
  const next = hardware.registers.map((register) => register.next);
  const { logic, more } = optimizeLogic(hardware.netlist, hardware.outputs, next, optimizer);
  const registers = hardware.registers.map((register, at) => ({ ...register, next: more[at] }));
  return { ...plain, hardware: { ...logic, registers, latency: hardware.latency, hasMemory: hardware.hasMemory } };
}

/** The inputs keep their wires. */
function optimizeLogic(
  source: Netlist,
  ports: readonly Port[],
  more: Bus,
  optimizer: Optimizer,
): { logic: Pick<Circuit, "netlist" | "outputs">; more: Bus } {
  const network = optimizer(networkOf(source, [...ports.flatMap(({ wires }) => wires), ...more]));
  const net = new Builder();
  const built = buildNetwork(net, network, net.input(source.gates.filter((gate) => gate === Gate.Input).length));
  const { netlist, moved } = compact(net.netlist, built);
  const wires = built.map((wire) => moved[wire]);
  const outputs = ports.map((port) => ({ ...port, wires: wires.splice(0, port.wires.length) }));
  return { logic: { netlist, outputs }, more: wires };
}
