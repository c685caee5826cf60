import { compare, type Circuit, type Comparison, type Outcome } from "inexact";
import { messageOf } from "../fields.js";
import { isNetlist } from "../source.js";
import type { Inputs } from "../state.js";
import type { Context } from "./protocol.js";
import { load, optionsFor, type Loaded } from "./subject.js";

export interface PinComparison {
  /** One for each operation and width, since only circuits that do the same can beat each other. */
  readonly groups: readonly Comparison[];
  /** By a pin's source: its name in a group, or why it is in none. */
  readonly names: Readonly<Record<string, string>>;
  readonly problems: Readonly<Record<string, string>>;
}

interface Scored {
  readonly entry: string | Circuit;
  readonly task: string;
  readonly outcomes: readonly Outcome[];
}

const loaded = new Map<string, Loaded>();
let [scored, scoredFor] = [new Map<string, Scored>(), ""];

/** Each pin is scored alone, so that a new one costs one more analysis, and a damaged one spoils no other. */
export async function comparePins(
  { sources, ...inputs }: Inputs & { readonly sources: readonly string[] },
  { signal, onProgress }: Context<never>,
): Promise<PinComparison> {
  if (scoredFor !== JSON.stringify(inputs)) [scored, scoredFor] = [new Map<string, Scored>(), JSON.stringify(inputs)];
  const problems: Record<string, string> = {};
  for (const source of sources.filter((source) => !scored.has(source))) {
    try {
      if (!loaded.has(source)) loaded.set(source, await load(source));
      const { circuit } = loaded.get(source)!;
      const entry = isNetlist(source)
        ? { ...circuit, name: `netlist ${[...loaded.keys()].indexOf(source)}` }
        : circuit.name;
      const outcomes: Outcome[] = [];
      const options = await optionsFor({ ...loaded.get(source)!, ...inputs });
      const onOutcome = (outcome: Outcome): void => void outcomes.push(outcome);
      const { baselines } = await compare(entry, { ...options, onOutcome, signal, onProgress });
      scored.set(source, { entry, task: baselines[0].task, outcomes });
    } catch (error) {
      signal.throwIfAborted();
      problems[source] = messageOf(error);
    }
  }

  const sound = sources.filter((source) => scored.has(source));
  const groups: Comparison[] = [];
  for (const task of new Set(sound.map((source) => scored.get(source)!.task))) {
    const peers = sound.filter((source) => scored.get(source)!.task === task);
    const entries = new Set(peers.map((source) => scored.get(source)!.entry));
    const finished = peers.flatMap((source) => scored.get(source)!.outcomes);
    const options = await optionsFor({ ...loaded.get(peers[0])!, ...inputs });
    groups.push(await compare([...entries], { ...options, finished, signal }));
  }
  const names = Object.fromEntries(sound.map((source) => [source, scored.get(source)!.outcomes[0].circuit]));
  return { groups, names, problems };
}
