import { InexactError, type ErrorCode } from "./errors.js";
import { didYouMean } from "./suggest.js";

/** A wrong value, for a message. It shows its type, so that `"2"` is not taken for 2. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise (is an await missing?)";
  return Array.isArray(value) ? "a list" : "an object";
}

/** For what the types rule out, and plain JavaScript can still pass. */
export function wrongType(name: string, wanted: string, value: unknown): InexactError {
  return new InexactError("option", `${name} must be ${wanted}; got ${describeValue(value)}`, { names: [name] });
}

export function checkText(name: string, value: unknown): void {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
}

export function checkList(name: string, value: unknown): void {
  if (!Array.isArray(value)) throw wrongType(name, "a list", value);
}

/** Refuses anything but an object, and one that lacks `field`. */
export function checkObject(name: string, wanted: string, value: unknown, field?: string): void {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Promise);
  if (!isObject || (field !== undefined && !(field in value))) throw wrongType(name, wanted, value);
}

export function checkCircuit(value: unknown, name = "the design", wanted = "a circuit"): void {
  if (typeof value === "string")
    throw new InexactError("option", `${name} must be ${wanted}: pass design(${JSON.stringify(value)})`);
  checkObject(name, wanted, value, "netlist");
}

/** Refuses the likes of `signed: "false"`, which would count as true. */
export function checkFlags(flags: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(flags))
    if (value !== undefined && typeof value !== "boolean") throw wrongType(name, "true or false", value);
}

export function checkAbortSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw wrongType("signal", "the signal of an AbortController", signal);
}

export function checkInteger(
  name: string,
  value: number,
  min: number,
  max: number,
  code: ErrorCode = "option",
): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const got = typeof value === "bigint" ? `the bigint ${String(value)}` : describeValue(value);
  throw new InexactError(code, `${name} must be an integer from ${min} to ${max}; got ${got}`, { names: [name] });
}

export function checkChoice<T extends string>(
  name: string,
  value: string,
  choices: readonly T[],
  code: ErrorCode = "option",
): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  const hint = didYouMean(String(value), choices);
  throw new InexactError(code, `${name} must be one of ${choices.join(", ")}; got "${value}"${hint}`, {
    names: [name],
  });
}

export function checkOptions(options: unknown): void {
  checkObject("the options", "an object", options);
}

/** Refuses a misspelt option, which would otherwise be ignored, and a callback that cannot be called. */
export function checkOptionNames(options: object, names: readonly string[]): void {
  checkOptions(options);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown)
    throw new InexactError("option", `there is no option "${unknown}"${didYouMean(unknown, names)}`, {
      names: [unknown],
    });
  for (const [name, value] of Object.entries(options))
    if (/^on[A-Z]/.test(name) && value !== undefined && typeof value !== "function")
      throw wrongType(name, "a function", value);
}
