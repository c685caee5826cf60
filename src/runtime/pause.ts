import { yieldToEvents } from "./threads.js";

const YIELD_EVERY_MS = 25;

/** Awaited often by long work on the calling thread. It rejects once the work is to stop. */
export type Pause = () => Promise<void>;

export function pauseFor(signal?: AbortSignal): Pause {
  let lastYield = performance.now();
  return async () => {
    if (performance.now() - lastYield > YIELD_EVERY_MS) {
      await yieldToEvents();
      lastYield = performance.now();
    }
    signal?.throwIfAborted();
  };
}
