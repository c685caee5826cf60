// The page's state lives in the address, after the #, which a browser never sends to the server.
import { useEffect, useState } from "preact/hooks";

export interface State {
  /** The source of the circuit on show. */
  readonly circuit: string;
  readonly pins: readonly string[];
  /** The metric of the heat map. */
  readonly map: string;
  /** The image application; empty for the first that suits the circuit. */
  readonly app: string;
  /** The axes of the Pareto plot. */
  readonly x: string;
  readonly y: string;
}

export type Update = (change: Partial<State>) => void;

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
  ],
  map: "bias",
  app: "",
  x: "mred",
  y: "area",
};

const CHOICES = ["map", "app", "x", "y"] as const;
const LONGEST_SOURCE = 100_000;
/** Browsers refuse an address that changes as often as a slider does. */
const SETTLE_MS = 150;

export const fitsLink = (source: string): boolean => source.length <= LONGEST_SOURCE;

function stateOf(hash: string): State {
  const fields = new URLSearchParams(hash.slice(1));
  if (fields.size === 0) return EXAMPLE;
  return {
    ...EXAMPLE,
    ...Object.fromEntries([...CHOICES, "circuit"].flatMap((name) => fields.getAll(name).map((value) => [name, value]))),
    pins: [...new Set(fields.getAll("pin"))],
  };
}

export function linkTo(state: State): string {
  const fields = [
    ["circuit", state.circuit],
    ...state.pins.map((pin) => ["pin", pin]),
    ...CHOICES.filter((name) => state[name] !== EXAMPLE[name]).map((name) => [name, state[name]]),
  ];
  // A spec string stays readable: its marks mean nothing in a fragment.
  const escaped = (text: string): string => encodeURIComponent(text).replace(/%(2F|3A|3D|2C)/g, decodeURIComponent);
  const pairs = fields.filter(([, value]) => fitsLink(value)).map(([name, value]) => `${name}=${escaped(value)}`);
  return new URL(`#${pairs.join("&")}`, location.href).href;
}

export function useAddress(): [State, Update] {
  const [state, setState] = useState(() => stateOf(location.hash));
  useEffect(() => {
    const follow = (): void => setState(stateOf(location.hash));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    if (state === EXAMPLE) return undefined;
    const timer = setTimeout(() => history.replaceState(null, "", linkTo(state)), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [state]);
  return [state, (change) => setState((old) => ({ ...old, ...change }))];
}
