import { baselineOf } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { pathDelays, type TimedPath } from "./path-timing.js";
import type { LatencyReport, PathFigures } from "./report.js";
import type { Speculator } from "./subject.js";

export interface DelayOptions {
  /** By path: `{ fast: 0.58, slow: 0.73 }`, or by the number on the port `path`. By default they come from `cost`'s model. */
  readonly delays?: Readonly<Record<string, number>>;
  /** The fixed-latency circuit to compare with, or its delay. By default, the catalogue's, or else the slow path. */
  readonly baseline?: Circuit | number;
}

export type Path = Omit<PathFigures, "delay">;

export function checkDelayOptions({ delays, baseline }: DelayOptions, names: readonly string[]): void {
  const given = [
    ...Object.entries(delays ?? {}),
    ...(typeof baseline === "number" ? [["baseline", baseline] as const] : []),
  ];
  for (const [name, delay] of given) {
    if (!(Number.isFinite(delay) && delay > 0))
      throw new InexactError("option", `a delay must be a number above 0; got ${delay} for ${name}`);
  }
  const unknown = Object.keys(delays ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InexactError("option", `there is no path "${unknown}": the paths are ${names.join(", ")}`);
  if (delays && typeof baseline === "object")
    throw new InexactError("option", "given delays need the baseline as a number too: the model's would not compare");
}

/** `paths` are those that occur, and those that have a given delay. */
export function timePaths(
  subject: Speculator,
  paths: readonly Path[],
  { delays, baseline }: DelayOptions,
): Pick<LatencyReport, "paths" | "delay"> {
  const { times, short, long } = delays ? givenTimes(paths, delays) : modelTimes(subject, paths);
  const weighted = (keeps: (path: Path) => boolean): number | undefined => {
    const shares = paths.map((path) => (keeps(path) ? path.share : 0));
    return sum(shares) > 0 ? sum(shares.map((share, index) => share * times[index])) / sum(shares) : undefined;
  };
  const mean = weighted(() => true)!;
  const fast = weighted(({ isSlow }) => !isSlow) ?? short;

  const fixed = baseline ?? (delays ? undefined : baselineOf(subject.circuit));
  const [baselineName, time] =
    typeof fixed === "object"
      ? [fixed.name, pathDelays(fixed, [{ held: {}, ends: [fixed.outputs[0].name] }])[0]]
      : [fixed === undefined ? "always the slow path" : "as given", fixed ?? long];
  return {
    paths: paths.map((path, index) => ({ ...path, delay: times[index] })),
    delay: {
      source: delays ? "given" : "model",
      mean,
      short: fast,
      long,
      baseline: time,
      baselineName,
      speedup: time / mean,
      ...(long > fast && { breakEven: Math.max((long - time) / (long - fast), 0) }),
    },
  };
}

/** The delay of each path, and those to use for the two kinds where no input takes one. */
interface Times {
  readonly times: readonly number[];
  readonly short: number;
  readonly long: number;
}

function givenTimes(paths: readonly Path[], delays: Readonly<Record<string, number>>): Times {
  const missing = paths.find(({ name }) => !(name in delays));
  if (missing) throw new InexactError("option", `the path ${missing.name} has no delay among those given`);
  const times = paths.map(({ name }) => delays[name]);
  const slowTimes = times.filter((_, index) => paths[index].isSlow);
  return { times, short: Math.min(...times), long: Math.max(...(slowTimes.length > 0 ? slowTimes : times)) };
}

function modelTimes({ circuit, slow, slowValue, speculated, path }: Speculator, paths: readonly Path[]): Times {
  const timed = (isSlow: boolean, name?: string): TimedPath => ({
    held: { [slow.name]: isSlow ? slowValue : 1 - slowValue, ...(path && name && { [path.name]: Number(name) }) },
    ends: isSlow ? [circuit.outputs[0].name] : speculated.name.split(","),
  });
  const cases = [timed(false), timed(true), ...paths.map(({ isSlow, name }) => timed(isSlow, name))];
  const [short, long, ...times] = pathDelays(circuit, cases);
  return { times, short, long: times.find((_, index) => paths[index].isSlow) ?? long };
}
