import { useEffect, useMemo, useState } from "preact/hooks";
import { Lane } from "./lane.js";
import type { News } from "./protocol.js";
import type { InputOf, OutputOf, TaskName } from "./tasks.js";

export interface Task<Output> extends Omit<News<Output>, "isDone"> {
  readonly isBusy: boolean;
  /** `value` is still that of an earlier input, and is kept only so that the page does not jump. */
  readonly isStale: boolean;
  readonly isStopped: boolean;
  readonly stop: () => void;
  readonly restart: () => void;
}

interface Heard<Output> extends News<Output> {
  /** The run that this is news of, and the input that `value` is for. */
  readonly run?: object;
  readonly valueFor?: unknown;
  readonly isStopped?: boolean;
}

/** Runs a task in a worker of its own, and again whenever `input` is another object. Without an input it waits. */
export function useTask<Name extends TaskName>(task: Name, input: InputOf<Name> | undefined): Task<OutputOf<Name>> {
  const lane = useMemo(() => new Lane(), []);
  const [attempt, setAttempt] = useState(0);
  const [heard, setHeard] = useState<Heard<OutputOf<Name>>>({});
  const run = useMemo(() => ({}), [input, attempt]);

  const hear = (news: Heard<OutputOf<Name>>): void =>
    setHeard((old) => {
      const kept = old.run === run ? old : { run, value: old.value, valueFor: old.valueFor };
      const isObsolete = news.isDone && kept.valueFor !== input;
      return { ...kept, ...(isObsolete && { value: undefined }), ...news, ...("value" in news && { valueFor: input }) };
    });

  useEffect(() => () => lane.close(), []);
  useEffect(() => {
    if (input !== undefined) lane.run({ task, input }, (news) => hear(news as News<OutputOf<Name>>));
    return () => lane.stop();
  }, [run]);

  const { progress, error, mayPass, isDone, isStopped = false } = heard.run === run ? heard : ({} as Heard<never>);
  return {
    value: heard.value,
    progress,
    error,
    mayPass,
    isBusy: input !== undefined && !isDone,
    isStale: heard.value !== undefined && heard.valueFor !== input,
    isStopped,
    stop() {
      lane.stop();
      hear({ isDone: true, isStopped: true });
    },
    restart: () => setAttempt(attempt + 1),
  };
}

/** Runs a task once, in a worker that ends with it. */
export function runTask<Name extends TaskName>(task: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  const lane = new Lane();
  return new Promise<OutputOf<Name>>((resolve, reject) =>
    lane.run({ task, input }, ({ value, error, isDone }) => {
      if (error !== undefined) reject(new Error(error));
      else if (isDone) resolve(value as OutputOf<Name>);
    }),
  ).finally(() => lane.close());
}
