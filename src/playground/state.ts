// The page's state lives in the address, after the #, which a browser never sends to the server.
import { fitsAddress, isNetlist, labelOf } from "./source.js";

export interface Pin {
  readonly source: string;
  /** A netlist always has one. A design has one only if the visitor named it. */
  readonly label?: string;
}

/** Which inputs occur, and which count. */
export interface Inputs {
  /** Each operand's distribution, as the command writes it, by the operand's name or `*` for all. */
  readonly laws: Readonly<Record<string, string>>;
  /** The rule for an exact result that does not fit; empty for the one that suits the circuit. */
  readonly overflow: string;
}

export interface State extends Inputs {
  /** The source of the circuit on show. */
  readonly circuit: string;
  readonly pins: readonly Pin[];
  /** The metric of the heat map. */
  readonly map: string;
  /** The image application; empty for the first that suits the circuit. */
  readonly app: string;
  /** The axes of the Pareto plot. */
  readonly x: string;
  readonly y: string;
}

export const EXAMPLE: State = {
  circuit: "mul/compressor:width=8,cell=akbari4,columns=10",
  pins: [
    "mul/drum:width=8,k=4",
    "mul/mitchell:width=8",
    "mul/sdlc:width=8,depth=2",
    "mul/sdlc:width=8,depth=3",
    "mul/bam:width=8,vbl=4",
    "mul/bam:width=8,vbl=8",
    "mul/udm:width=8",
  ].map((source) => ({ source })),
  laws: {},
  overflow: "",
  map: "bias",
  app: "",
  x: "mred",
  y: "area",
};

const CHOICES = ["overflow", "map", "app", "x", "y"] as const;

/** `wanted`, or that with a number if a pin has it already. */
export function freeLabel(wanted: string, pins: readonly Pin[]): string {
  let label = wanted;
  for (let copy = 2; pins.some((pin) => pin.label === label); copy++) label = `${wanted} (${copy})`;
  return label;
}

export function withPin(pins: readonly Pin[], source: string, label?: string): readonly Pin[] {
  if (pins.some((pin) => pin.source === source)) return pins;
  const wanted = label || (isNetlist(source) ? labelOf(source) || "netlist" : undefined);
  return [...pins, { source, label: wanted && freeLabel(wanted, pins) }];
}

export function stateOf(hash: string): State {
  const fields = new URLSearchParams(hash.slice(1));
  if (fields.size === 0) return EXAMPLE;
  // A label belongs to the pin before it.
  const pins = [...fields].reduce<readonly Pin[]>((pins, [name, source], at, all) => {
    const [next, label] = all[at + 1] ?? [];
    return name === "pin" ? withPin(pins, source, next === "label" ? label : undefined) : pins;
  }, []);
  const laws = fields.getAll("law").map((text) => /^(?:([^=:]*)=)?(.*)$/s.exec(text)!);
  return {
    ...EXAMPLE,
    ...Object.fromEntries([...CHOICES, "circuit"].flatMap((name) => fields.getAll(name).map((value) => [name, value]))),
    pins,
    laws: Object.fromEntries(laws.map(([, operand = "*", law]) => [operand, law])),
  };
}

/** The address of a state, without the sources that `fits` refuses. */
export function linkTo(state: State, fits = fitsAddress): string {
  const fields = [
    ...(fits(state.circuit) ? [["circuit", state.circuit]] : []),
    ...state.pins
      .filter(({ source }) => fits(source))
      .flatMap(({ source, label }) => [["pin", source], ...(label ? [["label", label]] : [])]),
    ...Object.entries(state.laws)
      .filter(([, law]) => fits(law))
      .map(([operand, law]) => ["law", `${operand}=${law}`]),
    ...CHOICES.filter((name) => state[name] !== EXAMPLE[name]).map((name) => [name, state[name]]),
  ];
  // A spec string stays readable: its marks mean nothing in a fragment.
  const escaped = (text: string): string => encodeURIComponent(text).replace(/%(2F|3A|3D|2C)/g, decodeURIComponent);
  return new URL(`#${fields.map(([name, value]) => `${name}=${escaped(value)}`).join("&")}`, location.href).href;
}
