// An application declares its settings once. The library checks values against them, and the command makes its flags.
import { checkChoice, checkInteger, wrongType } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

export type SettingValue = number | string | boolean;

export interface Setting<Value = SettingValue> {
  readonly kind: "integer" | "number" | "choice" | "flag";
  /** What it means, and its default. */
  readonly about: string;
  readonly choices?: readonly string[];
  /** @internal */
  check(name: string, value: unknown): Value;
}

export function integer(about: string, min: number, max: number): Setting<number> {
  return { kind: "integer", about, check: (name, value) => checkInteger(name, value as number, min, max) };
}

export function number(about: string, min: number, max: number): Setting<number> {
  const check = (name: string, value: unknown): number => {
    if (typeof value === "number" && value >= min && value <= max) return value;
    throw wrongType(name, `a number from ${min} to ${max}`, value);
  };
  return { kind: "number", about, check };
}

export function choice<const Choice extends string>(about: string, choices: readonly Choice[]): Setting<Choice> {
  return { kind: "choice", about, choices, check: (name, value) => checkChoice(name, value as string, choices) };
}

export function flag(about: string): Setting<boolean> {
  const check = (name: string, value: unknown): boolean => {
    if (typeof value === "boolean") return value;
    throw wrongType(name, "true or false", value);
  };
  return { kind: "flag", about, check };
}

export const seed = /* @__PURE__ */ integer("the seed of the random numbers (default: 1)", 0, 2 ** 32 - 1);

/** The flag that changes the paper's order of operands. */
export const swap = (usual: string): Setting<boolean> => flag(`swap the multiplier's operands (default: ${usual})`);

/** A setting whose limit follows from the circuit or from other settings. By default it is that limit. */
export function atMost(name: string, value: number | undefined, limit: number): number {
  if (value === undefined || value <= limit) return value ?? limit;
  throw new InexactError("option", `${name} must be at most ${limit} in this set-up; got ${value}`);
}
