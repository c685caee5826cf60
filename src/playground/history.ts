import { useEffect, useMemo, useState } from "preact/hooks";
import { linkTo, stateOf, type State } from "./state.js";

export interface Step {
  /** Changes with the same object here, such as those of one drag of a slider, are one step back. */
  readonly gesture?: object;
  /** Going back over this change brings back the pins too. */
  readonly replacesPins?: boolean;
}

export type Update = (change: Partial<State>, step?: Step) => void;

/** Browsers refuse an address that changes as often as a slider does. */
const SETTLE_MS = 150;

const runHere = (): number | undefined => (history.state as { run?: number } | null)?.run;

/**
 * The state, kept in the browser's history. Each new circuit is an entry. Back and Forward change the circuit and leave
 * the pins, so that one pinned later is not lost, unless they cross to another link. Entries that share their pins have
 * the same `run`.
 */
class History {
  state = stateOf(location.hash);
  #run = runHere() ?? Math.random();
  #gesture?: object;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly onChange: (state: State) => void) {
    history.replaceState({ run: this.#run }, "");
  }

  readonly update: Update = (change, { gesture, replacesPins } = {}) => {
    const isNew = change.circuit !== undefined && change.circuit !== this.state.circuit;
    const isSameGesture = gesture !== undefined && gesture === this.#gesture;
    const isStep = replacesPins || (isNew && !isSameGesture);
    if (isStep) this.flush();
    if (isNew) this.#gesture = gesture;
    if (replacesPins) this.#run = Math.random();
    this.onChange((this.state = { ...this.state, ...change }));
    if (isStep) history.pushState({ run: this.#run }, "", linkTo(this.state));
    else if (isSameGesture) this.#timer ??= setTimeout(this.flush, SETTLE_MS);
    else this.#write();
  };

  readonly flush = (): void => {
    if (this.#timer !== undefined) this.#write();
  };

  readonly follow = (): void => {
    const [entry, run] = [stateOf(location.hash), runHere()];
    const isSameRun = run === this.#run;
    this.#run = run ?? Math.random();
    this.#gesture = undefined;
    this.onChange((this.state = isSameRun ? { ...this.state, circuit: entry.circuit } : entry));
    this.#write();
  };

  #write(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    history.replaceState({ run: this.#run }, "", linkTo(this.state));
  }
}

export function useHistory(): [State, Update] {
  const kept: History = useMemo(() => new History((state) => setState(state)), []);
  const [state, setState] = useState<State>(kept.state);
  useEffect(() => {
    addEventListener("popstate", kept.follow);
    addEventListener("pointerup", kept.flush);
  }, []);
  return [state, kept.update];
}
