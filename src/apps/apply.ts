import { design } from "../catalog/index.js";
import type { Circuit } from "../circuit/circuit.js";
import { NO_COST } from "../mapping/cycle.js";
import { libraryOf, type MappingOptions } from "../mapping/implement.js";
import { chooseBackend } from "../runtime/wasm.js";
import { checkCircuit, checkInteger, checkOptions, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import type { Application, Data, Outputs, Quality } from "./application.js";
import { findApplication } from "./applications.js";
import { ROLES, Workbench, type Circuits, type Role } from "./arithmetic/workbench.js";
import { exactCounterpart, savingOf, type Saving } from "./savings.js";
import type { SettingValue } from "./settings.js";

/** A circuit or a spec string for each role. An operation without one is exact. */
export interface ApplyOptions extends Data, MappingOptions, Partial<Readonly<Record<Role, Circuit | string>>> {
  /** The application's own, such as `pixelBits` and `swap`. `applications()` lists them. */
  readonly settings?: Readonly<Record<string, SettingValue | undefined>>;
  /** Whether to estimate what each circuit saves. By default it is done for all but a whole filter or inner product. */
  readonly savings?: boolean;
  /** Keeps the operands of up to this many operations of each circuit. Past that, they are a uniform sample. */
  readonly record?: number;
  /** By default the kernels run wherever the runtime has Wasm SIMD. Both give the same results. */
  readonly backend?: "simd" | "js";
}

type ByRole<T> = Readonly<Partial<Record<Role, T>>>;

/** Plain data. The measures of quality are those of the run with the circuits. */
export interface ApplicationReport extends Quality {
  readonly application: string;
  readonly input: string;
  readonly circuits: ByRole<string>;
  /** The values that were used, defaults included. */
  readonly settings: Readonly<Record<string, SettingValue>>;
  /** The exact run's quality. It is absent where that run is itself the reference. */
  readonly exact?: Quality;
  /** How often each circuit was used. */
  readonly operations: ByRole<number>;
  readonly savings?: ByRole<Saving>;
  readonly backend: "simd" | "js";
  readonly notes: readonly string[];
}

/** Operands as a circuit met them. Its `rows()` are a trace for `analyze` and `cost`. */
export interface Recording {
  readonly operands: readonly { readonly name: string }[];
  /** Operations that were done, and how many of them are here. */
  readonly seen: number;
  readonly kept: number;
  /** The ones that are here are the first, as for a filter, and not a sample. */
  readonly isOrdered: boolean;
  rows(): Iterable<(number | bigint)[]>;
}

/** The report of `apply`, with what the application made. */
export interface ApplicationResult extends Outputs {
  readonly report: ApplicationReport;
  readonly recordings?: ByRole<Recording>;
}

const ENERGY_SAMPLE = 16384;
const ENERGY_CYCLES = 2048;
const MOST_RECORDED = 2 ** 24;

/**
 * Runs an application with some circuits, and beside that with exact arithmetic.
 *
 * @example
 * const { report, images } = await apply("sharpen", { mul: "mul/bam:width=16,vbl=17", image });
 * report.psnr;
 */
export async function apply(name: string, options: ApplyOptions = {}): Promise<ApplicationResult> {
  const application = findApplication(name);
  const circuits = circuitsOf(application, options);
  const given = settingsOf(application, options.settings ?? {});
  const { record, backend, asDrawn } = options;
  const liberty = options.liberty === undefined ? undefined : await libraryOf(options);
  const { kernels } = chooseBackend(backend);
  const logSizes = [
    circuits.filter ? ENERGY_CYCLES : ENERGY_SAMPLE,
    ...(record === undefined ? [] : [checkInteger("record", record, 1, MOST_RECORDED)]),
  ];
  const bench = new Workbench(name, circuits, kernels, logSizes);
  const { input, settings, quality, exact, ...outputs } = await application.run(bench, options, given);

  const used = [...bench.usage].filter(([, { logs }]) => logs.length > 0);
  const savings: [Role, Saving][] = [];
  for (const [role, { logs, operations }] of used) {
    const circuit = circuits[role];
    // Energy is that of a change from one operation to the next.
    if (!(circuit && operations > 1 && (options.savings ?? (role !== "filter" && role !== "mac")))) continue;
    const exact = exactCounterpart(role, circuit, settings);
    if (circuit.isTable) bench.notes.push(`${circuit.name}: ${NO_COST}`);
    else savings.push([role, await savingOf(circuit, exact, logs[0], { backend, asDrawn, liberty })]);
  }
  const report: ApplicationReport = {
    application: name,
    input,
    circuits: Object.fromEntries(Object.entries(circuits).map(([role, circuit]) => [role, circuit.name])),
    settings,
    ...quality,
    ...(exact && { exact }),
    operations: Object.fromEntries(used.map(([role, { operations }]) => [role, operations])),
    ...(savings.length > 0 && { savings: Object.fromEntries(savings) }),
    backend: kernels ? "simd" : "js",
    notes: bench.notes,
  };
  return {
    report,
    ...outputs,
    ...(record && { recordings: Object.fromEntries(used.map(([role, { logs }]) => [role, logs[1]])) }),
  };
}

function circuitsOf({ name, roles, data, settings }: Application, options: ApplyOptions): Circuits {
  checkOptions(options);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const misplaced = Object.keys(given).find(
    (key) => Object.hasOwn(settings, key) && !data.some((kind) => kind === key),
  );
  if (misplaced)
    throw new InexactError("option", `${misplaced} is a setting of ${name}: give it as { settings: { ${misplaced} } }`);
  const stranger = ROLES.find((role) => options[role] && !roles.includes(role));
  if (stranger) throw new InexactError("option", `${name} has no use for ${stranger}; it takes ${roles.join(" and ")}`);
  checkOptionNames(given, [...roles, ...data, "settings", "savings", "liberty", "asDrawn", "record", "backend"]);
  return Object.fromEntries(
    roles.flatMap((role) => {
      const circuit = options[role];
      if (circuit === undefined) return [];
      if (typeof circuit !== "string") checkCircuit(circuit, role, "a circuit or a spec string");
      return [[role, typeof circuit === "string" ? design(circuit) : circuit] as const];
    }),
  );
}

function settingsOf(
  { settings }: Application,
  values: NonNullable<ApplyOptions["settings"]>,
): Record<string, SettingValue> {
  checkOptionNames(values, Object.keys(settings));
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, settings[name].check(name, value)]));
}
