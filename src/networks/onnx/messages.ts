// The fields of onnx.proto that we use, by their numbers there.
import { PbfReader } from "pbf";

export interface TensorMessage {
  name: string;
  dataType: number;
  dims: number[];
  /** The values as bytes, least significant first; or else one by one. */
  raw?: Uint8Array;
  listed: number[];
  /** `location`, `offset` and `length`, if the bytes are in another file. */
  external: Map<string, string>;
}

export interface NodeMessage {
  name: string;
  operator: string;
  domain: string;
  inputs: string[];
  outputs: string[];
  attributes: Map<string, number | string | number[] | TensorMessage>;
}

export interface PortMessage {
  name: string;
  dataType: number;
  dims?: (number | undefined)[];
}

export interface ModelMessage {
  opsets: Map<string, number>;
  nodes: NodeMessage[];
  initializers: TensorMessage[];
  inputs: PortMessage[];
  outputs: PortMessage[];
}

const LENGTH_DELIMITED = 2;

/** Throws a `RangeError` if the bytes end too soon, and another error if they are no message. */
export function decodeModel(bytes: Uint8Array): ModelMessage {
  const reader = new Reader(bytes);
  const model: ModelMessage = { opsets: new Map(), nodes: [], initializers: [], inputs: [], outputs: [] };
  reader.fields(bytes.length, {
    7: () =>
      reader.message({
        1: () => model.nodes.push(nodeOf(reader)),
        5: () => model.initializers.push(tensorOf(reader)),
        11: () => model.inputs.push(portOf(reader)),
        12: () => model.outputs.push(portOf(reader)),
      }),
    8() {
      let [domain, version] = ["", 0];
      reader.message({ 1: () => (domain = reader.text()), 2: () => (version = reader.integer()) });
      model.opsets.set(domain, version);
    },
  });
  return model;
}

function nodeOf(reader: Reader): NodeMessage {
  const node: NodeMessage = { name: "", operator: "", domain: "", inputs: [], outputs: [], attributes: new Map() };
  reader.message({
    1: () => node.inputs.push(reader.text()),
    2: () => node.outputs.push(reader.text()),
    3: () => (node.name = reader.text()),
    4: () => (node.operator = reader.text()),
    5: () => node.attributes.set(...attributeOf(reader)),
    7: () => (node.domain = reader.text()),
  });
  return node;
}

/** A writer may leave out a value that is its type's default. These are the defaults of FLOAT, INT and STRING. */
const DEFAULTS: Record<number, number | string | undefined> = { 1: 0, 2: 0, 3: "" };

function attributeOf(reader: Reader): [string, number | string | number[] | TensorMessage] {
  const list: number[] = [];
  let [name, type] = ["", 0];
  let single: number | string | TensorMessage | undefined;
  reader.message({
    1: () => (name = reader.text()),
    2: () => (single = reader.readFloat()),
    3: () => (single = reader.integer()),
    4: () => (single = reader.text()),
    5: () => (single = tensorOf(reader)),
    7: () => reader.list(list, () => reader.readFloat()),
    8: () => reader.list(list, () => reader.integer()),
    20: () => (type = reader.integer()),
  });
  return [name, single ?? DEFAULTS[type] ?? list];
}

function tensorOf(reader: Reader): TensorMessage {
  const tensor: TensorMessage = { name: "", dataType: 0, dims: [], listed: [], external: new Map() };
  const integers = (): void => reader.list(tensor.listed, () => reader.integer());
  reader.message({
    1: () => reader.list(tensor.dims, () => reader.integer()),
    2: () => (tensor.dataType = reader.integer()),
    4: () => reader.list(tensor.listed, () => reader.readFloat()),
    5: integers,
    7: integers,
    8: () => (tensor.name = reader.text()),
    9: () => (tensor.raw = reader.bytes()),
    10: () => reader.list(tensor.listed, () => reader.readDouble()),
    13() {
      let [key, value] = ["", ""];
      reader.message({ 1: () => (key = reader.text()), 2: () => (value = reader.text()) });
      tensor.external.set(key, value);
    },
  });
  return tensor;
}

function portOf(reader: Reader): PortMessage {
  const port: PortMessage = { name: "", dataType: 0 };
  const readAxis = (): void => {
    let length = 0;
    reader.message({ 1: () => (length = reader.integer()) });
    (port.dims ??= []).push(length > 0 ? length : undefined);
  };
  const readTensorType = (): void =>
    reader.message({ 1: () => (port.dataType = reader.integer()), 2: () => reader.message({ 1: readAxis }) });
  reader.message({ 1: () => (port.name = reader.text()), 2: () => reader.message({ 1: readTensorType }) });
  return port;
}

type Fields = Readonly<Record<number, (() => unknown) | undefined>>;

/** Pbf trusts the lengths in a file. This checks them. */
class Reader extends PbfReader {
  fields(end: number, fields: Fields): void {
    try {
      this.readFields((field) => void fields[field]?.(), undefined, end);
    } catch (error) {
      if (this.pos <= this.length) throw error;
    }
    if (this.pos > this.length) throw new RangeError("the bytes end too soon");
    if (this.pos !== end) throw new Error("a field does not end where it should");
  }

  message(fields: Fields): void {
    this.fields(this.#end(), fields);
  }

  /** A repeated number, packed or not. */
  list(items: number[], item: () => number): void {
    const end = this.type === LENGTH_DELIMITED ? this.#end() : this.pos + 1;
    while (this.pos < end) items.push(item());
  }

  integer(): number {
    return this.readVarint(true);
  }

  bytes(): Uint8Array {
    const end = this.#end();
    const bytes = this.buf.subarray(this.pos, end);
    this.pos = end;
    return bytes;
  }

  text(): string {
    return new TextDecoder().decode(this.bytes());
  }

  #end(): number {
    if (this.type !== LENGTH_DELIMITED) throw new Error("a field has the wrong type");
    const end = this.readVarint() + this.pos;
    if (!(end <= this.length)) throw new RangeError("the bytes end too soon");
    return end;
  }
}
