import type { News, Order } from "./protocol.js";

/** A task that has not stopped this long after it was told to loses its worker. */
const GRACE_MS = 400;

interface Run {
  readonly order: Order;
  readonly listener: (news: News) => void;
}

/** A worker that does one task at a time. A new task replaces the old, of which nothing more is heard. */
export class Lane {
  #worker?: Worker;
  #running?: Run;
  #wanted?: Run;
  #deadline?: ReturnType<typeof setTimeout>;

  run(order: Order, listener: Run["listener"]): void {
    this.stop();
    this.#wanted = { order, listener };
    if (!this.#running) this.#next();
  }

  stop(): void {
    this.#wanted = undefined;
    if (!this.#running) return;
    this.#worker?.postMessage("stop" satisfies Order);
    this.#deadline ??= setTimeout(() => {
      this.#discardWorker();
      this.#next();
    }, GRACE_MS);
  }

  close(): void {
    this.#wanted = undefined;
    this.#discardWorker();
    this.#next();
  }

  #next(): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#running = this.#wanted;
    if (this.#running) (this.#worker ??= this.#startWorker()).postMessage(this.#running.order);
  }

  #hear(news: News): void {
    if (this.#running === this.#wanted) this.#running?.listener(news);
    if (!news.isDone) return;
    // A worker remembers that a script failed to load, and would not fetch it again.
    if (news.mayPass) this.#discardWorker();
    if (this.#running === this.#wanted) this.#wanted = undefined;
    this.#next();
  }

  #startWorker(): Worker {
    const worker = new Worker(new URL("lab.js", document.baseURI), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<News>) => this.#hear(data);
    worker.onerror = ({ message }) => {
      this.#discardWorker();
      this.#hear({ error: `a worker failed: ${message ?? "it could not be loaded"}`, mayPass: true, isDone: true });
    };
    return worker;
  }

  #discardWorker(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
