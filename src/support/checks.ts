import { InexactError, type ErrorCode } from "./errors.js";
import { didYouMean } from "./suggest.js";

export function checkInteger(
  name: string,
  value: number,
  min: number,
  max: number,
  code: ErrorCode = "option",
): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InexactError(code, `${name} must be an integer from ${min} to ${max}; got ${String(value)}`);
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
  throw new InexactError(code, `${name} must be one of ${choices.join(", ")}; got "${value}"${hint}`);
}

/** Refuses a misspelt option, which would otherwise be ignored. */
export function checkOptionNames(options: object, names: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw new InexactError("option", `there is no option "${unknown}"${didYouMean(unknown, names)}`);
}
