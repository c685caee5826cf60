import { checkLimit } from "../../formats/limits.js";
import { malformed, quote } from "../../formats/source.js";
import { NETWORK_LIMITS, shapeText, sizeOf, type ElementType, type Numbers, type Tensor } from "./graph.js";
import type { TensorMessage } from "./messages.js";

/**
 * Gives `length` bytes from `offset` of a file beside the model, or fewer if the file ends first. `location` is a
 * relative path that does not climb out of the model's folder.
 */
export type ExternalReader = (location: string, offset: number, length: number) => Uint8Array | Promise<Uint8Array>;

interface DataType {
  readonly type: ElementType;
  readonly bytes: number;
  readonly Values: new (length: number) => Numbers;
  readonly read: (view: DataView, at: number) => number;
}

/** By the numbers of `TensorProto.DataType`. */
export const DATA_TYPES: Readonly<Record<number, DataType | undefined>> = {
  1: { type: "float", bytes: 4, Values: Float32Array, read: (view, at) => view.getFloat32(at, true) },
  2: { type: "uint8", bytes: 1, Values: Uint8Array, read: (view, at) => view.getUint8(at) },
  3: { type: "int8", bytes: 1, Values: Int8Array, read: (view, at) => view.getInt8(at) },
  6: { type: "integer", bytes: 4, Values: Int32Array, read: (view, at) => view.getInt32(at, true) },
  7: { type: "integer", bytes: 8, Values: Float64Array, read: (view, at) => Number(view.getBigInt64(at, true)) },
  9: { type: "integer", bytes: 1, Values: Uint8Array, read: (view, at) => view.getUint8(at) },
  11: { type: "float", bytes: 8, Values: Float64Array, read: (view, at) => view.getFloat64(at, true) },
};

const OTHER_TYPES: Readonly<Record<number, string | undefined>> = {
  4: "uint16",
  5: "int16",
  10: "float16",
  16: "bfloat16",
  17: "float8",
  18: "float8",
  19: "float8",
  20: "float8",
  21: "uint4",
  22: "int4",
};

export function dataTypeOf(file: string, subject: string, number: number): DataType {
  const dataType = DATA_TYPES[number];
  if (dataType) return dataType;
  const name = OTHER_TYPES[number] ?? `values of type ${number}`;
  throw malformed(file, `${subject} holds ${name}; a model must be in float32, quantised to int8 or uint8`);
}

/** Reads one model's tensors, and holds them to the limit together. */
export function tensorReader(file: string, readExternal?: ExternalReader): (message: TensorMessage) => Promise<Tensor> {
  let total = 0;
  return async ({ name, dataType, dims: shape, raw, listed, external }) => {
    const subject = `tensor ${quote(name)}`;
    const { type, bytes, Values, read } = dataTypeOf(file, subject, dataType);
    if (shape.length > NETWORK_LIMITS.axes || shape.some((length) => length < 0))
      throw malformed(file, `${subject} has the shape ${shapeText(shape.slice(0, 16))}`);
    const size = sizeOf(shape);
    checkLimit(
      `${file}, with ${subject} of ${shapeText(shape)} values,`,
      (total += size * bytes),
      NETWORK_LIMITS.storedBytes,
      "stored bytes",
    );

    const content = external.size > 0 ? await externalBytes(file, subject, external, size * bytes, readExternal) : raw;
    const found = content ? content.length / bytes : listed.length;
    if (found !== size) {
      const holder = external.size > 0 ? quote(external.get("location")!) : "the file";
      throw malformed(file, `${subject} should have ${size} values, and ${holder} has ${Math.floor(found)}`);
    }
    const values = new Values(size);
    if (!content) values.set(listed);
    else if (bytes === 1) values.set(content);
    else {
      const view = new DataView(content.buffer, content.byteOffset, content.length);
      for (let index = 0; index < size; index++) values[index] = read(view, index * bytes);
    }
    return { type, shape, values };
  };
}

async function externalBytes(
  file: string,
  subject: string,
  external: ReadonlyMap<string, string>,
  length: number,
  readExternal?: ExternalReader,
): Promise<Uint8Array> {
  const location = external.get("location") ?? "";
  const place = `${subject} is kept in ${quote(location)}`;
  if (/^$|^[\\/]|^\w+:|\0|(^|[\\/])\.\.([\\/]|$)/.test(location))
    throw malformed(file, `${place}, but weights are read only from the model's own folder`);
  const offset = Number(external.get("offset") ?? 0);
  if (!Number.isSafeInteger(offset) || offset < 0 || Number(external.get("length") ?? length) !== length)
    throw malformed(file, `${place}, at an offset or with a length that cannot be right`);
  if (!readExternal) throw malformed(file, `${place}: give parseModel a readExternal, or use readModel`);
  return readExternal(location, offset, length);
}
