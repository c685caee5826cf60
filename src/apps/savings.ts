import { cost } from "../analysis/cost/cost.js";
import { resize } from "../blocks/bus.js";
import { describeSpec, design } from "../catalog/index.js";
import { buildCircuit, instantiate, operandShapes, type Circuit } from "../circuit/circuit.js";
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
  readonly cost: Figures;
  readonly exactCost: Figures;
}

/** Both circuits are costed on the same operands: those that the application used. */
export async function savingOf(
  circuit: Circuit,
  exact: Circuit,
  log: OperandLog,
  backend?: "simd" | "js",
): Promise<Saving> {
  const figures = async (subject: Circuit): Promise<Figures> => {
    const { energy, area, delay } = await cost(subject, { backend, inputs: log.rows() });
    return { energy, area, delay };
  };
  const [own, usual] = [await figures(circuit), await figures(exact)];
  const saved = (figure: keyof Figures): number => (usual[figure] > 0 ? 1 - own[figure] / usual[figure] : 0);
  return {
    method: "estimate",
    against: exact.name,
    energy: saved("energy"),
    area: saved("area"),
    delay: saved("delay"),
    cost: own,
    exactCost: usual,
  };
}

/** The catalogue's exact design for a role, behind the ports of `circuit`. */
export function exactCounterpart(
  role: Role,
  circuit: Circuit,
  { taps, q }: Readonly<Record<string, SettingValue>>,
): Circuit {
  const inputs = operandShapes(circuit);
  const signed = inputs.slice(0, 2).some((port) => port.signed);
  const width = Math.max(...inputs.map((port) => port.width + Number(role === "mul" && signed && !port.signed)));
  // With the same last adder on both sides, what is saved is due to the approximation.
  const adder = describeSpec(circuit.name)?.values.adder;
  const exact = design(
    {
      mul: `mul/dadda:width=${width},signed=${Number(signed)}${adder ? `,adder=${adder}` : ""}`,
      add: `add/clag:width=${width}`,
      div: `div/exdr:width=${width}`,
      sqrt: `sqrt/esrr:width=${width + (width % 2)}`,
      mac: `mac/booth8:width=${width},taps=${taps}`,
      filter: `filter/lms:width=${width},taps=${taps},q=${q}`,
    }[role],
  );
  if (role === "filter" || role === "mac") return exact;
  return buildCircuit({ name: exact.name, inputs }, (net, ...operands) =>
    instantiate(
      net,
      exact,
      exact.inputs.map(({ wires }, index) => resize(operands[index], wires.length, inputs[index].signed)),
    ),
  );
}
