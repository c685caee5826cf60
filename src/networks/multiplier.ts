// How a circuit takes the stored bytes of a layer.
import { checkFit } from "../apps/arithmetic/roles.js";
import { computeWith, EXACT } from "../apps/arithmetic/unit.js";
import { design } from "../catalog/index.js";
import { operandShapes, type Circuit, type OperandShape } from "../circuit/circuit.js";
import { quote } from "../formats/source.js";
import { chooseBackend } from "../runtime/wasm.js";
import { range } from "../support/arrays.js";
import { checkCircuit } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import type { ByteType } from "./onnx/graph.js";
import type { Layer } from "./plan/layer.js";
import { LEAST } from "./plan/values.js";
import type { ProductTable } from "./run/multiply.js";

/** A circuit, a spec string, or "exact". */
export type MultiplierSource = Circuit | string;

export const EXACT_NAME = "exact";

/** What a port is given for each code, and the sign that goes round the circuit. */
export interface Coding {
  readonly operands: readonly number[];
  readonly signs: readonly number[];
}

const NEED = { least: 8, most: 16, usual: 8 };

export class Multiplier {
  readonly name: string;
  readonly #ports: readonly OperandShape[];
  readonly #tables = new Map<string, { table: ProductTable; largest: number }>();

  /** Without a circuit it is exact. Unless `swap`, the activation is the first operand. */
  constructor(
    readonly circuit?: Circuit,
    readonly swap = false,
    readonly backend?: "simd" | "js",
  ) {
    if (circuit) checkFit("a network", "mul", NEED, circuit);
    this.name = circuit?.name ?? EXACT_NAME;
    const ports = circuit ? operandShapes(circuit) : [];
    this.#ports = swap ? ports.toReversed() : ports;
  }

  static of(source: MultiplierSource, swap?: boolean, backend?: "simd" | "js"): Multiplier {
    if (typeof source !== "string") checkCircuit(source, "a multiplier", "a circuit or a spec string");
    return new Multiplier(
      source === EXACT_NAME ? undefined : typeof source === "string" ? design(source) : source,
      swap,
      backend,
    );
  }

  /** Those of the activations and of the weights. */
  codingsFor({ activationType, weightType }: Layer): [Coding, Coding] {
    return [codingOf(activationType, this.#ports[0]), codingOf(weightType, this.#ports[1])];
  }

  /** What a user should know of how the circuit gets a layer's operands. */
  notesFor({ activationType, weightType }: Layer): string[] {
    return [activationType, weightType].flatMap((type, index) => {
      const [port, operands] = [this.#ports[index], ["activations", "weights"][index]];
      if (isLowered(type, port))
        return `${this.name} is signed, so it gets uint8 ${operands} less 128, as an int8 model would store them`;
      return type === "int8" && port && !port.signed
        ? `${this.name} is unsigned, so it gets magnitudes, and the sign goes round it`
        : [];
    });
  }

  /** Each entry is the exact product of the stored values, plus the circuit's error on what it is given for them. */
  tableFor(layer: Layer): ProductTable {
    const key = `${layer.activationType} ${layer.weightType}`;
    if (!this.#tables.has(key)) this.#tables.set(key, this.#tabulate(layer));
    const { table, largest } = this.#tables.get(key)!;
    if (largest * layer.offsets.length >= 2 ** 31)
      throw new InexactError(
        "limit",
        `layer ${quote(layer.name)} sums ${layer.offsets.length} products of up to ${largest} from ${this.name}, which could pass 32 bits`,
      );
    return table;
  }

  #tabulate(layer: Layer): { table: ProductTable; largest: number } {
    const [activations, weights] = this.codingsFor(layer);
    const [leastActivation, leastWeight] = [LEAST[layer.activationType], LEAST[layer.weightType]];
    const [xs, ws, products] = range(3).map(() => new Float64Array(256 * 256));
    for (let at = 0; at < xs.length; at++) {
      xs[at] = activations.operands[at & 255];
      ws[at] = weights.operands[at >> 8];
    }
    const compute = this.circuit ? computeWith(this.circuit, chooseBackend(this.backend).kernels) : EXACT.mul;
    compute(products, this.swap ? [ws, xs] : [xs, ws]);
    const table = new Int32Array(xs.length);
    let largest = 0;
    for (let at = 0; at < table.length; at++) {
      const error = activations.signs[at & 255] * weights.signs[at >> 8] * (products[at] - xs[at] * ws[at]);
      const entry = ((at & 255) + leastActivation) * ((at >> 8) + leastWeight) + error;
      table[at] = entry;
      largest = Math.max(largest, Math.abs(entry));
    }
    return { table, largest };
  }
}

const isLowered = (type: ByteType, port?: OperandShape): boolean =>
  type === "uint8" && port?.signed === true && port.width === 8;

function codingOf(type: ByteType, port?: OperandShape): Coding {
  const values = range(256).map((code) => code + (isLowered(type, port) ? LEAST.int8 : LEAST[type]));
  const signs = values.map((value) => (value < 0 && port && !port.signed ? -1 : 1));
  return { operands: values.map((value, code) => signs[code] * value), signs };
}
