import { cost, type CostOptions } from "../analysis/cost/cost.js";
import { exactBaseline } from "../analysis/explore/baseline.js";
import { taskOf } from "../analysis/explore/score.js";
import { describeSpec, design } from "../catalog/index.js";
import type { Circuit } from "../circuit/circuit.js";
import type { CellLibrary } from "../mapping/libraries/library.js";
import type { OperandLog } from "./arithmetic/operand-log.js";
import type { Role } from "./arithmetic/workbench.js";
import type { SettingValue } from "./settings.js";

/** Estimates in fJ for one operation, µm² and ns. */
export type Figures = Readonly<Record<"energy" | "area" | "delay", number>>;

/** The shares of an exact circuit's energy, area and delay that a circuit saves. Negative where it costs more. */
export interface Saving extends Figures {
  readonly method: "estimate";
  /** The exact circuit. */
  readonly against: string;
  /** With the option `liberty`: the library whose cells were priced. */
  readonly library?: string;
  readonly cost: Figures;
  readonly exactCost: Figures;
}

/** Both circuits are costed on the same operands: those that the application used. */
export async function savingOf(
  circuit: Circuit,
  exact: Circuit,
  log: OperandLog,
  options: Pick<CostOptions, "backend" | "asDrawn"> & { readonly liberty?: CellLibrary },
): Promise<Saving> {
  const figures = async (subject: Circuit): Promise<Figures> => {
    const { energy, area, delay } = await cost(subject, { ...options, inputs: log.rows() });
    return { energy, area, delay };
  };
  const [own, usual] = [await figures(circuit), await figures(exact)];
  const saved = (figure: keyof Figures): number => (usual[figure] > 0 ? 1 - own[figure] / usual[figure] : 0);
  return {
    method: "estimate",
    against: exact.name,
    ...(options.liberty && { library: options.liberty.name }),
    energy: saved("energy"),
    area: saved("area"),
    delay: saved("delay"),
    cost: own,
    exactCost: usual,
  };
}

/** The exact circuit that `compare` would hold `circuit` against, or else the exact filter or inner product of its size. */
export function exactCounterpart(
  role: Role,
  circuit: Circuit,
  { width, taps, q }: Readonly<Record<string, SettingValue>>,
): Circuit {
  if (role === "mac") return design(`mac/booth8:width=${width},taps=${taps}`);
  if (role === "filter") return design(`filter/lms:width=${width},taps=${taps},q=${q}`);
  return exactBaseline(taskOf(circuit, circuit.operation!), describeSpec(circuit.name) ? [circuit.name] : []);
}
