import type { Builder } from "../circuit/builder.js";
import { buildCircuit, instantiate, type Circuit } from "../circuit/circuit.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { chunks, range, zip } from "../support/arrays.js";
import { checkCircuit, checkObject } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

/**
 * A counter or compressor: it stands for the number of ones on its pins, which all have the same weight.
 * In a tree, an output named `cout` reaches the next column within the same stage, where a pin named `cin` takes it.
 */
export interface Cell {
  readonly name: string;
  readonly pins: readonly string[];
  /** The weight of each output, a power of two: `{ sum: 1, carry: 2 }`. */
  readonly outputs: Readonly<Record<string, number>>;
  /** A constant that the cell adds to the count, and so takes over from its column. */
  readonly constant?: number;
  /** The wire of each output, from those of the pins. */
  equations(net: Builder, pins: Bus): Readonly<Record<string, Wire>>;
}

export const SUM_AND_CARRY = { sum: 1, carry: 2 } as const;
export const SUM_CARRY_AND_COUT = { sum: 1, carry: 2, cout: 2 } as const;

/** x1, x2, … */
export const numberedPins = (count: number, letter = "x", first = 1): string[] =>
  range(count).map((pin) => `${letter}${first + pin}`);

/** The exact 2:2 counter. */
export const halfAdder: Cell = {
  name: "half-adder",
  pins: ["x1", "x2"],
  outputs: SUM_AND_CARRY,
  equations: (net, [x1, x2]) => net.halfAdder(x1, x2),
};

/** The exact 3:2 counter. */
export const fullAdder: Cell = {
  name: "full-adder",
  pins: ["x1", "x2", "x3"],
  outputs: SUM_AND_CARRY,
  equations: (net, [x1, x2, x3]) => net.fullAdder(x1, x2, x3),
};

/** The exact 4:2 compressor: two full adders, with a `cout` that does not depend on `cin`. */
export const exactCompressor: Cell = {
  name: "exact42",
  pins: ["x1", "x2", "x3", "x4", "cin"],
  outputs: SUM_CARRY_AND_COUT,
  equations(net, [x1, x2, x3, x4, cin]) {
    const first = net.fullAdder(x1, x2, x3);
    return { ...net.fullAdder(first.sum, x4, cin), cout: first.carry };
  },
};

/** One OR gate in place of a count. */
export const orCell = (inputs: number): Cell => ({
  name: `or${inputs}`,
  pins: numberedPins(inputs),
  outputs: { sum: 1 },
  equations: (net, pins) => ({ sum: net.or(...pins) }),
});

/** Runs a cell's equations, and checks that they give every output. */
export function applyCell(net: Builder, cell: Cell, pins: Bus): Readonly<Record<string, Wire>> {
  const wires = cell.equations(net, pins);
  for (const [output, weight] of Object.entries(cell.outputs)) {
    if (!Number.isInteger(Math.log2(weight)) || weight < 1)
      throw new InexactError(
        "circuit",
        `cell ${cell.name}: the weight of ${output} must be a power of two; got ${weight}`,
      );
    if (!Number.isInteger(wires[output]))
      throw new InexactError("circuit", `cell ${cell.name}: the equations give no wire for the output ${output}`);
  }
  return wires;
}

/** A cell as a circuit of its own, with a port of one bit for each pin and each output. */
export function cellCircuit(cell: Cell): Circuit {
  checkObject("the cell", "a cell, as tableCell and cellOf give", cell, "equations");
  const { name, pins, outputs, constant } = cell;
  const operation = {
    kind: "weighted",
    weights: pins.map(() => 1),
    ...(constant && { constant }),
    outputWeights: Object.values(outputs),
  } as const;
  return buildCircuit({ name, inputs: pins.map((pin) => ({ name: pin, width: 1 })), operation }, (net, ...operands) => {
    const wires = applyCell(net, cell, operands.flat());
    return Object.keys(outputs).map((output) => ({ name: output, signed: false, wires: [wires[output]] }));
  });
}

/** A cell that nothing around it is merged with, so that each copy of it can be written as an instance of one module. */
export function keptCell(cell: Cell): Cell {
  const module = cellCircuit(cell);
  const names = Object.keys(cell.outputs);
  return {
    ...cell,
    equations(net, pins) {
      const wires = applyCell(net, cell, pins);
      const outputs = names.map((name) => net.boundary(wires[name]));
      net.instances.push({ module, pins, outputs });
      return Object.fromEntries(zip(names, outputs));
    },
  };
}

/** The cell that a circuit such as `design("cell/momeni2")` stands for, to place in a tree. */
export function cellOf(circuit: Circuit): Cell {
  checkCircuit(circuit);
  const { name, inputs, outputs, operation } = circuit;
  const { weights = [], outputWeights, constant } = operation?.kind === "weighted" ? operation : {};
  const hasWords = [...inputs, ...outputs].some(({ wires }) => wires.length > 1);
  if (!outputWeights || hasWords || weights.some((weight) => weight !== 1))
    throw new InexactError("circuit", `${name} is not a cell that counts pins of one weight`);
  return {
    name: name.replace(/^cell\//, ""),
    pins: inputs.map((port) => port.name),
    outputs: Object.fromEntries(outputs.map((port, index) => [port.name, outputWeights[index]])),
    ...(constant && { constant }),
    equations(net, pins) {
      const ports = instantiate(net, circuit, chunks(pins, 1));
      return Object.fromEntries(ports.map((port) => [port.name, port.wires[0]]));
    },
  };
}
