// What we keep of an ONNX file. It is plain data, so that it can go to a worker.

export type Shape = readonly number[];
export type Numbers = Uint8Array | Int8Array | Int32Array | Float32Array | Float64Array;

export type ByteType = "int8" | "uint8";
/** `integer` stands for the wider integers, which hold biases and shapes. */
export type ElementType = ByteType | "integer" | "float";

export interface Tensor {
  readonly type: ElementType;
  readonly shape: Shape;
  readonly values: Numbers;
}

export type Attribute = number | string | readonly number[] | Tensor;

export interface GraphNode {
  readonly name: string;
  readonly operator: string;
  /** An optional input that is left out has the empty name. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes: ReadonlyMap<string, Attribute>;
}

export interface Graph {
  /** The version of ONNX's own operators. */
  readonly opset: number;
  /** The first axis counts the samples. An axis of any length is `undefined`. */
  readonly input: {
    readonly name: string;
    readonly type: ElementType;
    readonly shape?: readonly (number | undefined)[];
  };
  readonly output: string;
  /** Those that the output needs, each after its inputs. */
  readonly nodes: readonly GraphNode[];
  readonly constants: ReadonlyMap<string, Tensor>;
}

/** A quantised network, as `parseModel` and `readModel` give it. */
export interface Model {
  /** What reports call it. */
  readonly name: string;
  /** @internal */
  readonly graph: Graph;
}

/** docs/networks.md lists them. */
export const NETWORK_LIMITS = {
  /** In all the tensors that a model stores. */
  storedBytes: 2 ** 28,
  /** In a tensor that is computed, for one sample. */
  tensorValues: 2 ** 24,
  /** In all the tensors of one sample. */
  sampleValues: 2 ** 27,
  /** That one node reads for one sample, counting each time that it does. */
  nodeReads: 2 ** 34,
  nodes: 2 ** 14,
  axes: 8,
} as const;

export const sizeOf = (shape: Shape): number => shape.reduce((size, length) => size * length, 1);

export const shapeText = (shape: readonly (number | undefined)[]): string =>
  shape.length === 0 ? "1" : shape.map((length) => length ?? "any").join("×");
