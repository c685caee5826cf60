import type { Progress } from "inexact";

/** What a task is given besides its input. */
export interface Context<Output> {
  readonly signal: AbortSignal;
  /** Shows a first answer, until there is a better one. */
  readonly show: (value: Output) => void;
  readonly onProgress: (progress: Progress) => void;
}

export type Order = { readonly task: string; readonly input: unknown } | "stop";

/** What has changed in a task. Its last message has `isDone`. */
export interface News<Output = unknown> {
  readonly value?: Output;
  readonly progress?: Progress;
  readonly error?: string;
  /** The error was in fetching something, so another try may pass. */
  readonly mayPass?: boolean;
  readonly isDone?: boolean;
}
