import { checkLimit } from "../../formats/limits.js";
import { malformed, printable, quote } from "../../formats/source.js";
import type { ErrorDetails } from "../../support/errors.js";
import {
  NETWORK_LIMITS,
  shapeText,
  sizeOf,
  type Attribute,
  type GraphNode,
  type Shape,
  type Tensor,
} from "../onnx/graph.js";
import { constantOf, numbersOf, type Value } from "./values.js";

/** Plans one node: gives its output, or a list of them. */
export type Operator = (node: Node) => Value | Value[];

export interface NodeContext {
  readonly file: string;
  readonly opset: number;
  /** The samples that the model takes at once, if that is fixed. It is planned for one all the same. */
  readonly batch?: number;
}

/** A node as its operator sees it. Whatever is wrong with it is refused in its name. */
export class Node {
  constructor(
    readonly source: GraphNode,
    readonly inputs: readonly (Value | undefined)[],
    readonly context: NodeContext,
    /** The attributes that the operator has not asked for. None may be left, lest one be ignored. */
    readonly unread = new Set(source.attributes.keys()),
  ) {}

  /** The same node on other inputs, for an operator that is made of others. */
  on(inputs: readonly (Value | undefined)[], context?: Partial<NodeContext>): Node {
    return new Node(this.source, inputs, { ...this.context, ...context }, this.unread);
  }

  get #title(): string {
    return `node ${quote(this.source.name)} (${printable(this.source.operator)})`;
  }

  refuse(problem: string, details?: ErrorDetails): never {
    throw malformed(this.context.file, `${this.#title} ${problem}`, { names: [this.source.name], ...details });
  }

  check(holds: boolean, problem: string): void {
    if (!holds) this.refuse(problem);
  }

  /** Refuses a tensor that is empty or too large, before any memory is taken for it. */
  checkShape(shape: Shape): Shape {
    const isSound =
      shape.length <= NETWORK_LIMITS.axes && shape.every((length) => Number.isInteger(length) && length > 0);
    if (!isSound) this.refuse(`would make a tensor of shape ${shapeText(shape.slice(0, 16))}`);
    const subject = `${this.context.file}: the tensor of ${shapeText(shape)} at ${this.#title}`;
    checkLimit(subject, sizeOf(shape), NETWORK_LIMITS.tensorValues, "values");
    return shape;
  }

  checkReads(reads: number): void {
    checkLimit(`${this.context.file}: ${this.#title}`, reads, NETWORK_LIMITS.nodeReads, "operations a sample");
  }

  input(index: number): Value {
    return this.inputs[index] ?? this.refuse(`lacks its input ${index + 1}`);
  }

  /** The values of an input that must not depend on the sample, if it is given. */
  constant(index: number): number[] | undefined {
    const value = this.inputs[index];
    if (!value) return undefined;
    this.check(value.step.isConstant, `needs a constant as its input ${index + 1}`);
    return Array.from(constantOf(numbersOf(value)));
  }

  number(name: string, usual?: number): number {
    return (
      this.#attribute(name, (value) => typeof value === "number") ?? usual ?? this.refuse(`lacks its attribute ${name}`)
    );
  }

  list(name: string): readonly number[] | undefined {
    return this.#attribute<readonly number[]>(name, (value) => Array.isArray(value));
  }

  tensor(name: string): Tensor | undefined {
    return this.#attribute(name, (value): value is Tensor => typeof value === "object" && "shape" in value);
  }

  /** An attribute of which only some values can be run. The first is its default. */
  choice<const Choice extends string | number>(name: string, choices: readonly Choice[]): Choice {
    const value = (this.#attribute(name, (value) => typeof value !== "object") ?? choices[0]) as Choice;
    this.check(
      choices.includes(value),
      `has ${name} = ${printable(String(value))}, and only ${choices.join(", ")} can be run`,
    );
    return value;
  }

  /** For attributes that have no bearing on the result. */
  ignore(...names: string[]): void {
    for (const name of names) this.unread.delete(name);
  }

  /** An axis counted from the front, where a negative one counts from the back. */
  axis(axis: number, rank: number): number {
    this.check(
      Number.isInteger(axis) && axis >= -rank && axis < rank,
      `names axis ${axis} of a tensor that has ${rank}`,
    );
    return axis < 0 ? axis + rank : axis;
  }

  #attribute<Type extends Attribute>(
    name: string,
    isRight: ((value: Attribute) => value is Type) | ((value: Attribute) => boolean),
  ): Type | undefined {
    const value = this.source.attributes.get(name);
    this.unread.delete(name);
    this.check(value === undefined || isRight(value), `has an attribute ${name} of the wrong type`);
    return value as Type | undefined;
  }
}
