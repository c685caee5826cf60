// V8 optimises the hot JavaScript anew for every worker, which takes it about half a second of CPU time. So a worker that
// has finished waits a moment for another job.
import { startThread, type Listener, type Order, type Script, type Thread } from "./threads.js";

const IDLE_MS = 1000;

const idle = new Set<WarmThread>();

export class WarmThread {
  readonly #name: string;
  readonly #thread: Thread;
  #listener?: Listener;
  #timer?: ReturnType<typeof setTimeout>;

  private constructor(script: Script) {
    this.#name = script.name;
    // An idle thread has nothing to say but that it has failed.
    this.#thread = startThread(script, (reply) => (this.#listener ? this.#listener(reply) : this.stop()));
  }

  /** An idle thread, or else a new one. */
  static hire(script: Script, listener: Listener): WarmThread {
    const thread = [...idle].find((thread) => thread.#name === script.name) ?? new WarmThread(script);
    thread.#wake();
    thread.#listener = listener;
    thread.#thread.holdProcess(true);
    return thread;
  }

  send(order: Order): void {
    this.#thread.send(order);
  }

  /** For a thread that owes no reply. It then keeps no process alive, and ends unless it is hired soon. */
  release(): void {
    this.#listener = undefined;
    this.#thread.holdProcess(false);
    this.#timer = setTimeout(() => this.stop(), IDLE_MS);
    // A browser's timer is a number.
    this.#timer.unref?.();
    idle.add(this);
  }

  stop(): void {
    this.#wake();
    this.#thread.stop();
  }

  #wake(): void {
    clearTimeout(this.#timer);
    idle.delete(this);
  }
}
