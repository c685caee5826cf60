import { checkLimit } from "../../formats/limits.js";
import { bytesOf, checkSource, listOf, malformed, printable, quote, type SourceFile } from "../../formats/source.js";
import { checkOptionNames } from "../../support/checks.js";
import { OPERATORS } from "../operators/index.js";
import { HOW_TO_QUANTISE } from "../operators/products.js";
import { NETWORK_LIMITS, type Attribute, type GraphNode, type Model, type Tensor } from "./graph.js";
import type { ModelMessage, NodeMessage } from "./messages.js";
import { dataTypeOf, tensorReader, type ExternalReader } from "./tensors.js";

export interface ModelOptions {
  /** For a model that keeps its weights in other files. */
  readonly readExternal?: ExternalReader;
}

/** Those of ONNX itself, and of onnxruntime. */
const DOMAINS = ["", "ai.onnx", "com.microsoft"];
const QUANTISED = /^(QLinear|QGemm|DequantizeLinear)/;
const DYNAMIC = /^(DynamicQuantize|(Conv|MatMul)Integer)/;

/**
 * Reads a quantised ONNX model from its bytes, and refuses one with an operator that cannot be run.
 *
 * @example
 * const model = await parseModel({ name: "model.onnx", content: readFileSync("model.onnx") });
 */
export async function parseModel(file: SourceFile, options: ModelOptions = {}): Promise<Model> {
  checkSource(file);
  checkOptionNames(options, ["readExternal"]);
  const { name } = file;
  const message = await decode(file);
  checkLimit(name, message.nodes.length, NETWORK_LIMITS.nodes, "nodes");
  const output = message.outputs[0].name;
  const { nodes, needed } = coneOf(message.nodes, output);
  checkOperators(name, nodes);

  const stored = new Set(message.initializers.map((tensor) => tensor.name));
  const inputs = message.inputs.filter((port) => needed.has(port.name) && !stored.has(port.name));
  if (inputs.length !== 1) {
    const names = inputs.length > 0 ? `: ${listOf(inputs.map((port) => port.name))}` : "";
    throw malformed(name, `a model must take one input, and this one takes ${inputs.length}${names}`);
  }
  const [{ name: inputName, dataType, dims }] = inputs;
  const input = { name: inputName, type: dataTypeOf(name, "the input", dataType).type, shape: dims };

  const readTensor = tensorReader(name, options.readExternal);
  const constants = new Map<string, Tensor>();
  for (const tensor of message.initializers)
    if (needed.has(tensor.name)) constants.set(tensor.name, await readTensor(tensor));
  const graphNodes: GraphNode[] = [];
  for (const node of nodes) {
    const attributes = new Map<string, Attribute>();
    for (const [key, value] of node.attributes)
      attributes.set(key, typeof value === "object" && "dims" in value ? await readTensor(value) : value);
    graphNodes.push({
      name: nameOf(node),
      operator: node.operator,
      inputs: node.inputs,
      outputs: node.outputs,
      attributes,
    });
  }
  const opset = message.opsets.get("") ?? message.opsets.get("ai.onnx")!;
  return { name, graph: { opset, input, output, nodes: graphNodes, constants } };
}

const nameOf = ({ name, outputs }: NodeMessage): string => name || (outputs[0] ?? "");

async function decode(file: SourceFile): Promise<ModelMessage> {
  const { decodeModel } = await import("./messages.js");
  const bytes = bytesOf(file);
  // Every writer starts with field 1, the version of the format.
  if (bytes[0] !== 0x08)
    throw malformed(file.name, bytes.length === 0 ? "the file is empty" : "this is not an ONNX model");
  let message: ModelMessage;
  try {
    message = decodeModel(bytes);
  } catch (cause) {
    throw malformed(file.name, cause instanceof RangeError ? "the file is cut off" : "this ONNX file is damaged", {
      cause,
    });
  }
  if (message.outputs.length === 0 || !(message.opsets.has("") || message.opsets.has("ai.onnx")))
    throw malformed(file.name, "the file is cut off, or is not an ONNX model");
  return message;
}

/** The nodes that `output` needs, each after its inputs, and the names of all that they read. */
function coneOf(all: readonly NodeMessage[], output: string): { nodes: NodeMessage[]; needed: Set<string> } {
  const writers = new Map(all.flatMap((node) => node.outputs.filter(Boolean).map((name) => [name, node] as const)));
  const needed = new Set([output]);
  for (const name of needed) for (const input of writers.get(name)?.inputs ?? []) needed.add(input);

  // A file should list its nodes in order, but not every tool that edits one keeps it so.
  const nodes = new Set<NodeMessage>();
  let waiting = all.filter((node) => node.outputs.some((name) => name !== "" && needed.has(name)));
  for (let placed = -1; placed < nodes.size; waiting = waiting.filter((node) => !nodes.has(node))) {
    placed = nodes.size;
    for (const node of waiting)
      if (node.inputs.every((name) => !writers.has(name) || nodes.has(writers.get(name)!))) nodes.add(node);
  }
  return { nodes: [...nodes, ...waiting], needed };
}

function checkOperators(file: string, nodes: readonly NodeMessage[]): void {
  const advice = [HOW_TO_QUANTISE];
  const dynamic = nodes.find(({ operator }) => DYNAMIC.test(operator));
  if (dynamic)
    throw malformed(
      file,
      `this model is quantised dynamically (${printable(dynamic.operator)}, at node ${quote(nameOf(dynamic))}), and it must be quantised statically`,
      { advice },
    );
  if (!nodes.some(({ operator }) => QUANTISED.test(operator)))
    throw malformed(file, "this is a float model, and it must be quantised to 8 bits", { advice });

  const unknown = nodes.filter(
    ({ domain, operator }) => !DOMAINS.includes(domain) || !Object.hasOwn(OPERATORS, operator),
  );
  if (unknown.length === 0) return;
  const firsts = unknown.filter(
    (node, index) => unknown.findIndex(({ operator }) => operator === node.operator) === index,
  );
  const places = firsts.map(
    (node) => `${DOMAINS.includes(node.domain) ? "" : `${node.domain}.`}${node.operator} (node ${quote(nameOf(node))})`,
  );
  throw malformed(file, `the operator${firsts.length > 1 ? "s" : ""} ${listOf(places)} cannot be run`, {
    names: firsts.map(nameOf),
  });
}
