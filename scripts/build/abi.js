// Describes a compiled module of kernels to TypeScript, so that nothing about it is copied by hand.
import { ClassPrototype, CommonFlags, DecoratorFlags } from "assemblyscript";
import { FunctionPrototype, Global, PropertyPrototype, SourceKind } from "assemblyscript";

/** How a `DataView` reads each type. Anything else is an address. */
const ACCESSORS = {
  ...{ bool: "Uint8", i8: "Int8", u8: "Uint8", i16: "Int16", u16: "Uint16", i32: "Int32", u32: "Uint32" },
  ...{ i64: "BigInt64", u64: "BigUint64", f32: "Float32", f64: "Float64", usize: "Uint32", isize: "Int32" },
};

const isHostType = (type) => type.isReference || `${type}` in ACCESSORS;
const typeOut = (type) => ({ void: "void", i64: "bigint", u64: "bigint" })[type] ?? "number";
const typeIn = (type) => (`${type}` === "bool" ? "boolean" : typeOut(type));

/**
 * The JavaScript and the declarations of a module's interface: `Kernels`, with the functions that its entry exports,
 * and every constant and `@unmanaged` class that any of its files exports.
 */
export function describe({ program, binaryen }, module) {
  const files = [...program.filesByName.values()].filter(({ name }) => name.startsWith("assembly/"));
  const entry = files.find(({ source }) => source.sourceKind === SourceKind.UserEntry);
  const kernels = [...entry.exports].filter(([, element]) => element instanceof FunctionPrototype);
  const items = new Map();
  for (const element of new Set(files.flatMap((file) => [...(file.exports?.values() ?? [])]))) {
    const item = element instanceof Global ? constantOf(element, module, binaryen) : layoutOf(element, program);
    if (!item) continue;
    if ((items.get(element.name) ?? item).value !== item.value)
      throw new Error(`two files of ${entry.name} export different things named ${element.name}`);
    items.set(element.name, item);
  }
  const lines = (format) => [...items].map(([name, item]) => `${format(name, item)};\n`).join("");
  return {
    script: lines((name, { value }) => `export const ${name} = ${value}`),
    types:
      `export interface Kernels {\n${kernels.map((kernel) => `  ${signatureOf(...kernel, program)};\n`).join("")}}\n` +
      lines((name, { type }) => `export declare const ${name}: ${type}`),
  };
}

function signatureOf(name, prototype, program) {
  const { parameterTypes, returnType } = program.resolver.resolveFunction(prototype, null).signature;
  const names = prototype.functionTypeNode.parameters.map((parameter) => parameter.name.text);
  return `${name}(${parameterTypes.map((type, at) => `${names[at]}: ${typeIn(type)}`).join(", ")}): ${typeOut(returnType)}`;
}

function constantOf(global, module, binaryen) {
  const compiled = global.is(CommonFlags.Const) && module.getGlobal(global.internalName);
  const { mutable = true, init } = compiled ? binaryen.getGlobalInfo(compiled) : {};
  if (mutable || global.type.isReference || !isHostType(global.type)) return undefined;
  const { value: written } = binaryen.getExpressionInfo(init);
  if (global.type.isFloatValue) return { value: `${written}`, type: "number" };
  const { size, isSignedIntegerValue } = global.type;
  const bits = BigInt(written);
  const value = isSignedIntegerValue ? BigInt.asIntN(size, bits) : BigInt.asUintN(size, bits);
  return size === 64 ? { value: `${value}n`, type: "bigint" } : { value: `${value}`, type: "number" };
}

/** A `Layout` of src/runtime/machine.ts. The host must give the fields that are `readonly` to the kernels. */
function layoutOf(prototype, program) {
  if (!(prototype instanceof ClassPrototype) || !prototype.hasDecorator(DecoratorFlags.Unmanaged)) return undefined;
  const record = program.resolver.resolveClass(prototype, null);
  const fields = [...record.members.values()]
    .filter((member) => member instanceof PropertyPrototype && member.isField)
    .map(({ instance, fieldDeclaration }) => ({ field: instance, isGiven: fieldDeclaration.is(CommonFlags.Readonly) }))
    .filter(({ field }) => isHostType(field.type));
  const places = fields.map(({ field }) => [field.name, [field.memoryOffset, ACCESSORS[field.type] ?? "Uint32"]]);
  const typeOf = (some, convert) =>
    `{ ${some.map(({ field }) => `${field.name}: ${convert(field.type)}`).join("; ")} }`;
  const given = fields.filter(({ isGiven }) => isGiven);
  return {
    value: JSON.stringify({ bytes: record.nextMemoryOffset, fields: Object.fromEntries(places) }),
    type: `{ bytes: number; fields: Record<string, [number, string]>; given?: ${typeOf(given, typeIn)}; all?: ${typeOf(fields, typeOut)} }`,
  };
}
