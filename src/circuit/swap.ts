import { operandShapes, type Circuit } from "./circuit.js";
import { movePort } from "./hardware.js";
import type { Netlist, Wire } from "./netlist.js";

/** Whether a circuit stands for the same operation, on the same ports, with its first two operands exchanged. */
export function isSwappable(circuit: Circuit): boolean {
  const [a, b] = operandShapes(circuit);
  const commutes = circuit.operation?.kind === "mul" || circuit.operation?.kind === "add";
  return commutes && a.width === b?.width && a.signed === b.signed;
}

/** Where a wire goes when the first two operands change places. */
export function swappedWire({ inputs: [{ wires }] }: Circuit, wire: Wire): Wire {
  const place = wire - wires[0];
  return place < 0 || place >= 2 * wires.length ? wire : wires[0] + ((place + wires.length) % (2 * wires.length));
}

/** The same gates in the same order, with the first two operands exchanged. Doing it twice gives them back. */
export function swapOperands(circuit: Circuit): Circuit {
  const swapped = <Logic extends Pick<Circuit, "outputs"> & { netlist: Netlist }>(logic: Logic): Logic => {
    const { gates, fanins } = logic.netlist;
    const moved = Int32Array.from(gates, (_, wire) => swappedWire(circuit, wire));
    const outputs = logic.outputs.map((port) => movePort(port, moved));
    return { ...logic, netlist: { gates, fanins: fanins.map((wire) => moved[wire]) }, outputs };
  };
  const { hardware, isSwapped, ...rest } = circuit;
  const registers = hardware?.registers.map((one) => ({ ...one, next: swappedWire(circuit, one.next) }));
  return {
    ...swapped(rest),
    ...(hardware && { hardware: { ...swapped(hardware), registers: registers!, instances: undefined } }),
    ...(!isSwapped && { isSwapped: true }),
  };
}
