// Writes small ONNX models, and the files of their data.
import { PbfWriter } from "pbf";

const TYPES = {
  float: [1, Float32Array],
  uint8: [2, Uint8Array],
  int8: [3, Int8Array],
  int32: [6, Int32Array],
  int64: [7, BigInt64Array],
};

export const sizeOf = (shape) => shape.reduce((size, length) => size * length, 1);

/** A graph as plain data. Tensors are known by the names that its methods return, and its input is "x". */
export class GraphBuilder {
  nodes = [];
  constants = [];

  /** `shape` is that of one sample. */
  constructor(shape, { opset = 17, batch = "N", type = "float" } = {}) {
    Object.assign(this, { shape, opset, batch, type });
  }

  /** `storage` is `{ listed: true }` for values that are not raw bytes, or `{ external: { location } }`. */
  constant(type, shape, values, storage = {}) {
    const name = `c${this.constants.length}`;
    this.constants.push({ name, type, shape, values: Array.from(values), ...storage });
    return name;
  }

  scalar(value, type = "float") {
    return this.constant(type, [], [value]);
  }

  integers(...values) {
    return this.constant("int64", [values.length], values);
  }

  /** An attribute that must be a float is written as `{ float }`. With `outputs`, a list of names is returned. */
  node(operator, inputs, { name = `${operator}${this.nodes.length}`, outputs, ...attributes } = {}) {
    const names = Array.from({ length: outputs ?? 1 }, (_, index) => `${name}:${index}`);
    this.nodes.push({ name, operator, inputs, outputs: names, attributes });
    return outputs ? names : names[0];
  }

  /** Quantises and dequantises. */
  rounded(input, scale, zero = 0, type = "int8") {
    const parameters = [this.scalar(scale), this.scalar(zero, type)];
    return this.node("DequantizeLinear", [this.node("QuantizeLinear", [input, ...parameters]), ...parameters]);
  }

  /** Stored weights, dequantised: with one scale and zero point, or with lists of them along `axis`. */
  weights(shape, values, scale, { zero = 0, type = "int8", axis = 0, storage } = {}) {
    const [scales, zeros] = [[scale].flat(), [scale].flat().map((_, index) => zero[index] ?? zero)];
    const along = Array.isArray(scale) ? [scales.length] : [];
    const inputs = [
      this.constant(type, shape, values, storage),
      this.constant("float", along, scales),
      this.constant(type, along, zeros),
    ];
    return this.node("DequantizeLinear", inputs, { axis });
  }

  /** The file of the model that gives `output`. */
  file(output, name = "model.onnx") {
    const out = new PbfWriter();
    const message = (field, write) => out.writeMessage(field, write);
    out.writeVarintField(1, 8);
    message(7, () => {
      for (const node of this.nodes) message(1, () => writeNode(out, node));
      out.writeStringField(2, "graph");
      for (const constant of this.constants) message(5, () => writeTensor(out, constant));
      message(11, () => writePort(out, "x", this.type, [this.batch, ...this.shape]));
      message(12, () => writePort(out, output, "float"));
    });
    for (const [domain, version] of [
      ["com.microsoft", 1],
      ["", this.opset],
    ])
      message(8, () => (out.writeStringField(1, domain), out.writeVarintField(2, version)));
    return { name, content: out.finish().slice() };
  }
}

const isMicrosofts = (operator) => /^(QGemm|QLinear(?!Conv|MatMul))/.test(operator);

function writeNode(out, { name, operator, inputs, outputs, attributes }) {
  for (const input of inputs) out.writeStringField(1, input);
  for (const output of outputs) out.writeStringField(2, output);
  out.writeStringField(3, name);
  out.writeStringField(4, operator);
  for (const attribute of Object.entries(attributes)) out.writeMessage(5, () => writeAttribute(out, ...attribute));
  if (isMicrosofts(operator)) out.writeStringField(7, "com.microsoft");
}

function writeAttribute(out, name, value) {
  const typed = (type) => out.writeVarintField(20, type);
  out.writeStringField(1, name);
  if (Array.isArray(value)) (value.forEach((item) => out.writeVarintField(8, item)), typed(7));
  else if (typeof value === "number") (out.writeVarintField(3, value), typed(2));
  else if (typeof value === "string") (out.writeStringField(4, value), typed(3));
  else if ("float" in value) (out.writeFloatField(2, value.float), typed(1));
  else (out.writeMessage(5, () => writeTensor(out, { name: "", ...value })), typed(4));
}

function writeTensor(out, { name, type, shape, values, listed, external }) {
  const [number, Values] = TYPES[type] ?? [type];
  for (const length of shape) out.writeVarintField(1, length);
  out.writeVarintField(2, number);
  out.writeStringField(8, name);
  for (const [key, value] of Object.entries(external ?? {}))
    out.writeMessage(13, () => (out.writeStringField(1, key), out.writeStringField(2, String(value))));
  if (external) out.writeVarintField(14, 1);
  else if (listed && type === "float") out.writePackedFloat(4, values);
  else if (listed) out.writePackedVarint(type === "int64" ? 7 : 5, values);
  else if (Values)
    out.writeBytesField(9, new Uint8Array(Values.from(type === "int64" ? values.map(BigInt) : values).buffer));
}

function writePort(out, name, type, shape) {
  const writeAxis = (length) =>
    typeof length === "string" ? out.writeStringField(2, length) : out.writeVarintField(1, length);
  out.writeStringField(1, name);
  out.writeMessage(2, () =>
    out.writeMessage(1, () => {
      out.writeVarintField(1, TYPES[type][0]);
      if (shape) out.writeMessage(2, () => shape.forEach((length) => out.writeMessage(1, () => writeAxis(length))));
    }),
  );
}

/** A .npy file of a typed array. */
export function npyFile(values, shape, { order = "False" } = {}) {
  const kind = values.constructor.name.replace("Big", "")[0].toLowerCase();
  const header = `{'descr': '<${kind}${values.BYTES_PER_ELEMENT}', 'fortran_order': ${order}, 'shape': (${shape.join(", ")},), }`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\x00\x76\x00", "latin1"),
    Buffer.from(`${header.padEnd(117)}\n`),
    new Uint8Array(values.buffer),
  ]);
}
