import { checkLimit } from "../../formats/limits.js";
import { listOf, malformed, quote } from "../../formats/source.js";
import { sum } from "../../support/arrays.js";
import { NETWORK_LIMITS, shapeText, sizeOf, type Model, type Shape } from "../onnx/graph.js";
import { OPERATORS } from "../operators/index.js";
import { codesOf } from "../operators/quantize.js";
import type { Layer } from "./layer.js";
import { Node } from "./node.js";
import { bytesValue, constantValue, LEAST, numbersOf, type Quantizer, type Step, type Value } from "./values.js";

/** A model, ready to run on samples of one shape. */
export interface Plan {
  /** Each after its inputs, without the constants. The first is the model's input, and the last gives its scores. */
  readonly steps: readonly Step[];
  /** In the model's order. */
  readonly layers: readonly Layer[];
  readonly classes: number;
  /** The memory that the tensors of one sample take. */
  readonly sampleBytes: number;
  /** What the input goes through, if it is quantised as it comes. */
  readonly inputQuantizer?: Quantizer;
}

/** `shape` is that of one sample. Whatever cannot be run is refused here, before any is read. */
export function planModel({ name: file, graph }: Model, shape: Shape): Plan {
  checkLimit(`a sample of ${shapeText(shape)}`, sizeOf(shape), NETWORK_LIMITS.tensorValues, "values");
  const context = { file, opset: graph.opset, batch: graph.input.shape?.[0] };
  const first: Step = { size: sizeOf(shape), Values: Float32Array, inputs: [], isConstant: false };
  const values = new Map([...graph.constants].map(([name, tensor]) => [name, constantValue(tensor)]));
  let input: Value = { type: "float", shape: [1, ...shape], step: first };
  const { type } = graph.input;
  if (type === "int8" || type === "uint8")
    input = bytesValue(type, input.shape, codesOf(input, { type, scale: 1, zeroCode: -LEAST[type] }));
  values.set(graph.input.name, input);

  const layers = new Set<Layer>();
  const planned = new Set<Step>();
  let plannedValues = 0;
  for (const source of graph.nodes) {
    const node = new Node(
      source,
      source.inputs.map((name) => values.get(name)),
      context,
    );
    const unknown = source.inputs.find((name) => name !== "" && !values.has(name));
    if (unknown !== undefined) node.refuse(`reads ${quote(unknown)}, which nothing that can be run gives`);
    const outputs = [OPERATORS[source.operator](node)].flat();
    node.check(node.unread.size === 0, `has an attribute that cannot be run: ${listOf([...node.unread])}`);
    outputs.forEach((value, index) => source.outputs[index] && values.set(source.outputs[index], value));
    for (const { step } of outputs.filter(({ step }) => !step.isConstant && !planned.has(step))) {
      planned.add(step);
      if (step.layer) layers.add(step.layer);
      checkLimit(
        `${file}, on one sample,`,
        (plannedValues += step.size),
        NETWORK_LIMITS.sampleValues,
        "values in all its tensors",
      );
    }
  }

  const output = values.get(graph.output);
  if (!output || output.step.isConstant)
    throw malformed(file, `the output ${quote(graph.output)} does not come from the input`);
  if (output.shape.filter((length) => length > 1).length !== 1)
    throw malformed(
      file,
      `a model must give a score for each of its classes, and this one gives ${shapeText(output.shape)} values a sample`,
    );
  const steps = stepsTo(numbersOf(output));
  const used = new Set(steps.map((step) => step.layer));
  const sampleBytes = sum(steps.map(({ size, Values }) => size * Values.BYTES_PER_ELEMENT));
  const plan = {
    steps,
    layers: [...layers].filter((layer) => used.has(layer)),
    classes: sizeOf(output.shape),
    sampleBytes,
  };
  if (plan.layers.length === 0) throw malformed(file, "this model has no convolution and no matrix product");
  return { ...plan, inputQuantizer: steps.find((step) => step.inputs[0] === first)?.quantizer };
}

/** What `last` needs for each sample, depth first. A model may be deeper than the stack. */
function stepsTo(last: Step): Step[] {
  const steps = new Set<Step>();
  for (const path = [last]; path.length > 0;) {
    const next = path.at(-1)!.inputs.find((input) => !input.isConstant && !steps.has(input));
    if (next) path.push(next);
    else steps.add(path.pop()!);
  }
  return [...steps];
}
