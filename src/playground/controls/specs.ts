import { describeSpec, type SpecDescription } from "inexact";

const specOf = (id: string, values: readonly (readonly [string, string])[]): string =>
  values.length > 0 ? `${id}:${values.map((pair) => pair.join("=")).join(",")}` : id;

/** Nothing for a spec that cannot be read: loading it will say why. */
export function describe(spec: string): SpecDescription | undefined {
  try {
    return describeSpec(spec);
  } catch {
    return undefined;
  }
}

/** The values that a spec gives itself. The others stay free to follow their defaults. */
export function givenIn(spec: string): Record<string, string> {
  const pairs = [...spec.matchAll(/[:,]\s*(\w+)\s*=\s*([^,]*)/g)];
  return Object.fromEntries(pairs.map(([, name, value]) => [name, value.trim()]));
}

/**
 * The spec of design `id` that comes nearest to `wanted`. A parameter's limits depend on those before it. A value that
 * has no nearest, such as a truth table that is a digit short, is left out, or kept if it is the one `insisted` on.
 */
export function nearestSpec(id: string, wanted: Readonly<Record<string, string>>, insisted?: string): string {
  const [values, sound]: [string, string][][] = [[], []];
  describeSpec(id)!.parameters.forEach(({ name }, index) => {
    if (!Object.hasOwn(wanted, name)) return;
    const { limits } = describeSpec(specOf(id, sound))!.parameters[index];
    const value = limits ? String(nearest(Number(wanted[name]), limits)) : wanted[name];
    const isSound = describe(specOf(id, [...sound, [name, value]])) !== undefined;
    if (isSound) sound.push([name, value]);
    if (isSound || name === insisted) values.push([name, value]);
  });
  return specOf(id, values);
}

function nearest(value: number, { min, max, step }: Record<"min" | "max" | "step", number>): number {
  return min + step * Math.round((Math.min(Math.max(value, min), max) - min) / step);
}
