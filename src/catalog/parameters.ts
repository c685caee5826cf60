import { checkChoice } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

/** The numeric parameters declared before this one, on which its range and default may depend. */
export type Earlier = Readonly<Record<string, number>>;

/** Only `min`, `min + step`, … `max` are admitted. */
export type Limits = Readonly<Record<"min" | "max" | "step", number>>;

type Dependent<T> = T | ((earlier: Earlier) => T);

/** One parameter of a design: how its text in a spec string is read, and how it is described. */
export interface Parameter<T> {
  readonly about: string;
  /** At its default it is left out of a circuit's name, and a search of a whole group does not vary it. */
  readonly isOptional?: boolean;
  /** Its value is a cell that the design places, and may come from a file. */
  readonly takesCell?: boolean;
  /** The admitted values, in words. */
  range(earlier: Earlier): string;
  /** The admitted values that can be listed, as they would be written in a spec string. */
  values(earlier: Earlier): readonly string[];
  /** For an integer. */
  limits?(earlier: Earlier): Limits;
  /** The default, as it would be written in a spec string. */
  fallback(earlier: Earlier): string;
  parse(name: string, text: string, earlier: Earlier): T;
}

interface IntegerRule {
  readonly min: Dependent<number>;
  readonly max: Dependent<number>;
  /** Only `min`, `min + step`, … are admitted. */
  readonly step?: Dependent<number>;
  /** Moved into the range where earlier parameters leave it outside. */
  readonly default: Dependent<number>;
}

const resolve = <T extends number | string>(value: Dependent<T>, earlier: Earlier): T =>
  typeof value === "function" ? value(earlier) : value;

export function integer(about: string, rule: IntegerRule): Parameter<number> {
  const limits = (earlier: Earlier): Limits => {
    const [min, max, step] = [rule.min, rule.max, rule.step ?? 1].map((limit) => resolve(limit, earlier));
    return { min, max: min + Math.floor((max - min) / step) * step, step };
  };
  const range = (earlier: Earlier): string => {
    const { min, max, step } = limits(earlier);
    return min === max ? `${min}` : `an integer from ${min} to ${max}${step > 1 ? ` in steps of ${step}` : ""}`;
  };
  return {
    about,
    range,
    limits,
    values(earlier) {
      const { min, max, step } = limits(earlier);
      return Array.from({ length: (max - min) / step + 1 }, (_, index) => String(min + index * step));
    },
    fallback(earlier) {
      const { min, max, step } = limits(earlier);
      const wanted = Math.max(min, Math.min(max, resolve(rule.default, earlier)));
      return String(wanted - ((wanted - min) % step));
    },
    parse(name, text, earlier) {
      const { min, max, step } = limits(earlier);
      const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
      if (value >= min && value <= max && (value - min) % step === 0) return value;
      const depends = typeof rule.min === "function" || typeof rule.max === "function";
      const given = Object.entries(earlier).map(([key, setting]) => `${key}=${setting}`);
      throw new InexactError(
        "spec",
        `${name} must be ${range(earlier)}${depends ? ` when ${given.join(", ")}` : ""}; got ${text}`,
      );
    },
  };
}

/** One of a few names or numbers. The first is the default unless another is given. */
export function choice<const T extends string | number>(
  about: string,
  choices: readonly T[],
  fallback: Dependent<NoInfer<T>> = choices[0],
): Parameter<T> {
  const names = choices.map(String);
  return {
    about,
    range: () => names.join(" | "),
    values: () => names,
    fallback: (earlier) => String(resolve(fallback, earlier)),
    parse: (name, text) => choices[names.indexOf(checkChoice(name, text, names, "spec"))],
  };
}

/** For a refinement that most specs do without. Names stored before a design gained it stay as they are. */
export const optional = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, isOptional: true });

/** Written 0 or 1. */
export function flag(about: string, fallback = false): Parameter<boolean> {
  return {
    about,
    range: () => "0 | 1",
    values: () => ["0", "1"],
    fallback: () => (fallback ? "1" : "0"),
    parse: (name, text) => checkChoice(name, text, ["0", "1"], "spec") === "1",
  };
}

/** One of a few things, each written by its name. The first is the default unless another is given. */
export function named<Name extends string, T>(
  about: string,
  options: Readonly<Record<Name, T>>,
  fallback?: NoInfer<Name>,
): Parameter<T> {
  const name = choice(about, Object.keys(options) as Name[], fallback);
  return { ...name, parse: (...given) => options[name.parse(...given)] };
}
