// What the built-in model and synthesis both report.
import { InexactError } from "../../support/errors.js";
import type { WorkloadOptions } from "../inputs/workload.js";

export interface PowerOptions extends WorkloadOptions {
  /** Operations per microsecond (MHz), for the power. The default is 100. */
  readonly frequency?: number;
}

const UNITS = {
  area: "µm²",
  delay: "ns",
  power: "µW",
  leakage: "µW",
  energy: "fJ",
  powerDelay: "fJ",
  areaDelay: "µm²·ns",
  areaPower: "µm²·µW",
} as const;

/** `power` is dynamic power alone, and `energy` is that of one operation. */
export type CostFigure = keyof typeof UNITS;

export interface Figures extends Readonly<Record<CostFigure, number>> {
  readonly units: Readonly<Record<CostFigure, string>>;
  /** How each figure was obtained, in words. */
  readonly model: Readonly<Record<CostFigure, string>>;
}

type Basic<Value> = Readonly<Record<"area" | "delay" | "energy" | "leakage", Value>>;

export function figuresOf(
  { area, delay, energy, leakage }: Basic<number>,
  frequency: number,
  model: Basic<string>,
): Figures {
  const power = (energy * frequency) / 1000;
  return {
    area,
    delay,
    power,
    leakage,
    energy,
    powerDelay: power * delay,
    areaDelay: area * delay,
    areaPower: area * power,
    units: { ...UNITS },
    model: {
      ...model,
      power: `energy × ${frequency} MHz`,
      powerDelay: "power × delay",
      areaDelay: "area × delay",
      areaPower: "area × power",
    },
  };
}

export function frequencyOf({ frequency = 100 }: PowerOptions): number {
  if (Number.isFinite(frequency) && frequency > 0) return frequency;
  throw new InexactError("option", `frequency must be a positive number of MHz; got ${frequency}`);
}

/** How often each name occurs, the most frequent first. */
export function tallyNames(names: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([, x], [, y]) => y - x));
}
