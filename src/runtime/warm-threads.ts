// A new worker spends half a second on compiling its script, so one that has finished waits a moment for another job.
import { startThread, type Order, type Thread, type ThreadListener } from "./threads.js";

const IDLE_MS = 1000;

const idle = new Set<WarmThread>();

export class WarmThread {
  readonly #thread: Thread;
  #listener?: ThreadListener;
  #timer?: ReturnType<typeof setTimeout>;

  private constructor(source: string) {
    this.#thread = startThread(
      { name: "worker", source },
      {
        onReply: (reply) => this.#listener?.onReply(reply),
        onFailure: (error) => (this.#listener ? this.#listener.onFailure(error) : this.stop()),
      },
    );
  }

  /** An idle thread, or else a new one. */
  static hire(source: string, listener: ThreadListener): WarmThread {
    const [thread = new WarmThread(source)] = idle;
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
