// The host of assembly/search: it writes a drawing into the kernels' memory, lets them walk, and reads it back.
import { Bound, CARRY, Form, Leg, Node, Patterns, SUM, TERMS, type Kernels } from "#abi/search";
import binary from "#wasm/search";
import type { Literal } from "../../logic/gate-graph.js";
import { Machine, type Pointer } from "../../runtime/machine.js";
import { kernelModule } from "../../runtime/wasm.js";
import { range } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { ANY_FORM, isAdder, Pen, type Drawing } from "./drawing.js";
import type { Figures } from "./forms.js";
import type { Palette } from "./palette.js";
import type { PatternSet } from "./patterns.js";

/** |the sum of a term − `centre`| ≤ `limit`, and the price of using up that limit. */
export interface PricedBound {
  readonly kind: number;
  readonly centre: number;
  readonly limit: number;
  readonly price: number;
}

/** How much area and power count in a cell's price. */
export type Weights = Readonly<Record<"area" | "power", number>>;

/** See `Leg` in assembly/search/anneal.ts. */
export interface Settings {
  readonly bounds: readonly PricedBound[];
  readonly weights: Weights;
  /** Whether adders may be built of gates and moved as wholes. */
  readonly compounds: boolean;
  readonly seed: number;
  readonly temperature: number;
  readonly aim: number;
  readonly steering: number;
  readonly leastPrice: number;
  readonly wall: number;
  readonly strainPrice: number;
  readonly delayLimit: number;
  readonly delayPrice: number;
  readonly latenessPrice: number;
}

/** For a circuit that is only to be measured. */
export const AT_REST: Settings = {
  bounds: [],
  weights: { area: 1, power: 0 },
  compounds: true,
  ...{ seed: 1, temperature: 0, aim: 1, steering: 0, leastPrice: 0, wall: 0, strainPrice: 0 },
  ...{ delayLimit: 1e30, delayPrice: 0, latenessPrice: 0 },
};

/** Room for a circuit to grow during one leg. */
const capacityFor = (nodes: number): number => Math.ceil(1.125 * nodes) + 128;
const PIN_FIELDS = ["pin0", "pin1", "pin2", "pin3"] as const;
const NODE_WORDS = Node.bytes / 4;
const wordOf = (field: string): number => Node.fields[field][0] / 4;

export function searchMachine(): Machine<Kernels> {
  const module = kernelModule(binary);
  if (!module) throw new InexactError("limit", "a search needs Wasm SIMD, which this runtime does not have");
  return new Machine(module);
}

/** One circuit, loaded into a machine that it has to itself. */
export class Annealer {
  readonly #machine: Machine<Kernels>;
  readonly #palette: Palette;
  readonly #drawing: Drawing;
  readonly #leg: Pointer;
  readonly #forms: Pointer;
  readonly #bounds: Pointer;
  readonly #boundCount: number;
  readonly #capacity: number;

  constructor(machine: Machine<Kernels>, palette: Palette, patterns: PatternSet, drawing: Drawing, settings: Settings) {
    const { bounds, weights, compounds, latenessPrice, ...plain } = settings;
    this.#machine = machine.reset();
    this.#palette = palette;
    this.#drawing = drawing;
    this.#boundCount = bounds.length;
    this.#capacity = capacityFor(drawing.inputCount + drawing.cells.length);
    this.#forms = storeForms(machine, palette, weights, compounds);
    this.#bounds = machine.storeRecords(Bound, ...bounds);
    const leg = {
      ...plain,
      latenessPrice,
      patterns: storePatterns(machine, patterns),
      forms: this.#forms,
      bounds: this.#bounds,
      boundCount: bounds.length,
      capacity: this.#capacity,
      inputCount: drawing.inputCount,
      outputCount: drawing.outputs.length,
      outputLoad: palette.outputLoad,
    };
    this.#leg = machine.storeRecords(Leg, leg);
    const start = machine.allocate(0);
    machine.allocate(machine.kernels.layOut(this.#leg, start) - start);
    this.#write();
    machine.kernels.loadCircuit();
  }

  anneal(steps: number): void {
    this.#machine.kernels.anneal(steps);
  }

  /** Of the circuit as it stands: its price and delay in NANDs, and the sum of each term. */
  get figures(): { price: number; delay: number; sums: number[]; latenessPrice: number; prices: number[] } {
    const { price, delay, sums, latenessPrice } = this.#state;
    const prices = range(this.#boundCount).map(
      (index) => this.#machine.readRecord(Bound, this.#bounds + index * Bound.bytes).price,
    );
    return { price, delay, sums: [...this.#machine.float64s(sums, TERMS)], latenessPrice, prices };
  }

  get current(): Drawing {
    return this.#read(this.#state.nodes, this.#state.outputs);
  }

  /** The score of the best circuit that met all bounds, or infinity. */
  get bestScore(): number {
    return this.#state.bestScore;
  }

  get best(): Drawing {
    return this.#read(this.#state.bestNodes, this.#state.bestOutputs);
  }

  get #state(): NonNullable<typeof Leg.all> {
    return this.#machine.readRecord(Leg, this.#leg);
  }

  #write(): void {
    const { inputCount, cells, outputs } = this.#drawing;
    const words = this.#machine.int32s(this.#state.nodes, this.#capacity * NODE_WORDS);
    cells.forEach(([shape, form, flip, ...pins], index) => {
      const id = inputCount + 1 + index;
      const at = id * NODE_WORDS;
      words[at + wordOf("shape")] = shape;
      words[at + wordOf("form")] = form === ANY_FORM ? 0 : this.#forms + (1 + form) * Form.bytes;
      words[at + wordOf("flip")] = flip;
      words.set(pins, at + wordOf("pin0"));
      if (isAdder(shape)) words.set([id + 1, id + 2], at + wordOf("sum"));
    });
    this.#machine.int32s(this.#state.outputs, outputs.length).set(outputs);
  }

  /** The nodes that the outputs need, each after its fan-ins. */
  #read(nodes: Pointer, outputs: Pointer): Drawing {
    const { inputCount } = this.#drawing;
    const words = this.#machine.int32s(nodes, this.#capacity * NODE_WORDS);
    const field = (id: number, name: string): number => words[id * NODE_WORDS + wordOf(name)];
    const pen = new Pen(inputCount);
    const literals = new Int32Array(this.#capacity).map((_, id) => (id <= inputCount ? 2 * id : -1));
    const drawn = (literal: Literal): Literal => literals[literal >> 1] ^ (literal & 1);
    const roots = [...this.#machine.int32s(outputs, this.#drawing.outputs.length)];
    for (const stack = roots.map((literal) => literal >> 1).reverse(); stack.length > 0;) {
      const top = stack.at(-1)!;
      if (literals[top] >= 0) {
        stack.pop();
        continue;
      }
      const id = field(top, "shape") >= SUM ? field(top, "pin0") >> 1 : top;
      const form = (field(id, "form") - this.#forms) / Form.bytes - 1;
      const { shape, loads } = this.#palette.forms[form];
      const pins = loads.map((_, pin) => field(id, PIN_FIELDS[pin]));
      const missing = pins.filter((pin) => literals[pin >> 1] < 0);
      stack.push(...missing.map((pin) => pin >> 1));
      if (missing.length > 0) continue;
      literals[id] = pen.gate(shape, pins.map(drawn), form, field(id, "flip"));
      if (!isAdder(shape)) continue;
      for (const [tapShape, tap] of [
        [SUM, field(id, "sum")],
        [CARRY, field(id, "carry")],
      ])
        literals[tap] = pen.gate(tapShape, [literals[id]], ANY_FORM, field(tap, "flip"));
    }
    return pen.finish(roots.map(drawn));
  }
}

/** Every form keeps its place, so that a drawing can name it. One that is not on offer has a shape that the kernels skip. */
function storeForms(
  machine: Machine<Kernels>,
  { inverter, forms }: Palette,
  weights: Weights,
  compounds: boolean,
): Pointer {
  const record = (
    figures: Figures,
    shape = 0,
    invertedPins = 0,
    invertedOutputs = 0,
  ): NonNullable<typeof Form.given> => {
    const [load0, load1 = 0, load2 = 0, load3 = 0] = figures.loads;
    const [pinDelay0, pinDelay1 = 0, pinDelay2 = 0, pinDelay3 = 0] = figures.pinDelays;
    const [[delay0, delay1 = 0], [slope0, slope1 = 0]] = [figures.delays, figures.slopes];
    return {
      ...{ shape, invertedPins, invertedOutputs },
      fixedPrice: weights.area * figures.area,
      outputPrice: weights.power * figures.outputPower,
      pinPrice: weights.power * figures.pinPower,
      ...{ load0, load1, load2, load3, pinDelay0, pinDelay1, pinDelay2, pinDelay3, delay0, delay1, slope0, slope1 },
    };
  };
  return machine.storeRecords(
    Form,
    record(inverter),
    ...forms.map((form) =>
      record(form, form.parts && !compounds ? 0 : form.shape, form.invertedPins, form.invertedOutputs),
    ),
    record(inverter, SUM),
  );
}

function storePatterns(machine: Machine<Kernels>, { blocks, rows, ...plain }: PatternSet): Pointer {
  const table = (name: keyof PatternSet["blocks"][number]): Pointer => {
    const bytes = blocks[0][name].byteLength;
    const start = machine.allocate(bytes * blocks.length);
    blocks.forEach((block, index) =>
      machine.bytes(start + index * bytes, bytes).set(new Uint8Array(block[name].buffer)),
    );
    return start;
  };
  return machine.storeRecords(Patterns, {
    ...plain,
    blocks: blocks.length,
    inputs: table("inputs"),
    expected: table("expected"),
    offsets: table("offsets"),
    weights: table("weights"),
    relativeWeights: table("relativeWeights"),
    strictness: table("strictness"),
    typical: table("typical"),
    rows: machine.store(Int32Array.from(rows.flat())),
    rowCount: rows.length,
  });
}
