import type { Port } from "../../circuit/circuit.js";
import { isBit, widthOf } from "./buses.js";
import type { Ports } from "./layouts.js";

/** The same ports with their bits in another order, and how to say so. */
export interface Reordering {
  readonly ports: Ports;
  readonly description: string;
}

const reversed = (port: Port): Port => ({ ...port, wires: port.wires.toReversed() });

/** People write `[0:7]` and mean bit 0 to be the lowest, number loose bits from the top, or list `a0 b0 a1 b1`. */
export function reorderings(ports: Ports): Reordering[] {
  const { inputs, outputs, operands, result } = ports;
  const inputOrders = [{ inputs, description: "" }, ...(operands ? [] : otherInputOrders(inputs))];
  const outputOrders = [
    { outputs, description: "" },
    ...(result ? [] : [{ outputs: outputs.map(reversed), description: "the result's bits in reverse" }]),
  ];
  return inputOrders
    .flatMap((x) =>
      outputOrders.map((y) => ({
        ports: { ...ports, inputs: x.inputs, outputs: y.outputs },
        description: [x.description, y.description].filter(Boolean).join(" and "),
      })),
    )
    .slice(1);
}

function otherInputOrders(inputs: readonly Port[]): { inputs: readonly Port[]; description: string }[] {
  const description = "the operands' bits in reverse";
  const [run] = inputs;
  if (inputs.length > 1 || widthOf(run) % 2 === 1)
    return inputs.every(isBit) ? [] : [{ inputs: inputs.map(reversed), description }];
  const halves = [run.wires.slice(0, widthOf(run) / 2), run.wires.slice(widthOf(run) / 2)];
  const alternate = [0, 1].flatMap((parity) => run.wires.filter((_, at) => at % 2 === parity));
  return [
    { inputs: [{ ...run, wires: halves.flatMap((half) => half.toReversed()) }], description },
    { inputs: [{ ...run, wires: alternate }], description: "the operands' bits alternating" },
  ];
}
