import { printable } from "../../source.js";
import { bracketsAt, inline, nextOutside, Refusal, type Token } from "../tokens.js";
import { has, INTEGER_WIDTHS, isPlainName, type Declaration, type Variable } from "./declarations.js";
import { lookUp, type Scopes } from "./scopes.js";
import { nextColon } from "./statements.js";

/** The left and the right bound of a dimension, as text. */
export type Bounds = readonly [left: string, right: string];

/** A variable's type, with its typedefs followed to the end. */
export interface Shape {
  /** The dimensions of the array, and those of each word. */
  readonly unpacked: readonly Bounds[];
  readonly packed: readonly Bounds[];
  readonly isSigned: boolean;
  readonly isStruct: boolean;
}

function boundsOf(group: readonly Token[]): Bounds {
  const colon = nextColon(group, 0);
  if (colon === group.length) return ["0", `(${inline(group)}) - 1`];
  return [inline(group.slice(0, colon)), inline(group.slice(colon + 1))];
}

export const lengthOf = ([left, right]: Bounds): string =>
  `((${left}) > (${right}) ? (${left}) - (${right}) + 1 : (${right}) - (${left}) + 1)`;

export function shapeOf(scopes: Scopes, declaration: Declaration, { at, dimensions, name }: Variable): Shape {
  const { start, type } = declaration;
  const open = nextOutside(type, 0, "[", "{");
  const packed = bracketsAt(type, open).groups.map(boundsOf);
  const unpacked = dimensions.map(boundsOf);
  const isStruct = has(declaration, "struct", "union");
  const named = type.slice(0, open).findIndex(isPlainName);
  const [typedef] = (named >= 0 && scopes.entityAt(start + named)?.declarations) || [];
  if (typedef && typedef.declaration.start < start) {
    const base = shapeOf(scopes, typedef.declaration, typedef.variable);
    if (base.isSigned && packed.length > 0)
      throw new Refusal(
        name,
        `${printable(name.text)} is a packed array of a signed type, which is not read; unpack it`,
      );
    // Its bounds will be written here, where a name in them may mean something else.
    for (let use = typedef.declaration.start; use < typedef.declaration.end; use++) {
      const entity = scopes.entityAt(use);
      if (entity && unpacked.length + base.unpacked.length > 0 && lookUp(scopes.scopeAt(at), entity.name) !== entity)
        throw new Refusal(name, `${printable(entity.name)} means one thing here and another in this array's type`);
    }
    return { ...base, unpacked: [...unpacked, ...base.unpacked], packed: [...packed, ...base.packed] };
  }
  const integer = type.slice(0, open).find(({ text }) => INTEGER_WIDTHS.has(text))?.text;
  const width = INTEGER_WIDTHS.get(integer ?? (type[open - 1]?.text === "enum" ? "int" : ""));
  const isSigned = has(declaration, "signed") || (width !== undefined && !has(declaration, "unsigned"));
  return { unpacked, packed: width ? [[String(width - 1), "0"]] : packed, isSigned, isStruct };
}
