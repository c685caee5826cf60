import type { OperandShape } from "../../circuit/circuit.js";
import type { InputBlock } from "../../engine/inputs/block.js";
import { blocksAtHand, type Row } from "../../engine/inputs/trace.js";
import { inputsOf, type InputOptions, type Inputs } from "./inputs.js";
import { recordedRows } from "./recorded.js";

type Ports = readonly Required<OperandShape>[];

/** The inputs of many circuits, worked out once for each shape of ports. A trace must need no waiting. */
export class SharedInputs {
  readonly #options: InputOptions;
  readonly #shapes = new Map<string, { readonly inputs: Inputs; blocks?: readonly InputBlock[] }>();
  #rows?: Iterable<Row | readonly Row[]>;
  /** A stream that failed part-way must not pass for a shorter one when it is read again. */
  #failure?: { readonly error: unknown };

  constructor(options: InputOptions) {
    this.#options = options;
  }

  inputsFor(ports: Ports): Inputs {
    return this.#shapeOf(ports).inputs;
  }

  /** The rows of the trace, checked and packed. */
  blocksFor(ports: Ports): readonly InputBlock[] {
    return (this.#shapeOf(ports).blocks ??= Array.from(blocksAtHand(this.#recorded(), ports), ({ count, fields }) => ({
      count,
      fields: fields.map((field) => ({ ...field, lanes: field.lanes.slice() })),
    })));
  }

  #shapeOf(ports: Ports): { readonly inputs: Inputs; blocks?: readonly InputBlock[] } {
    const key = JSON.stringify(ports);
    if (!this.#shapes.has(key)) this.#shapes.set(key, { inputs: inputsOf(ports, this.#options) });
    return this.#shapes.get(key)!;
  }

  #recorded(): Iterable<Row | readonly Row[]> {
    if (this.#failure) throw this.#failure.error;
    try {
      return (this.#rows ??= recordedRows(this.#options.inputs as Iterable<Row | readonly Row[]>));
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }
}
