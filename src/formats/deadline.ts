import { InexactError } from "../support/errors.js";
import { option, phrase } from "../support/messages.js";
import { LIMITS } from "./limits.js";
import type { Yosys } from "./yosys/run.js";

/** The seconds that a design of this size may take. */
export const usualSeconds = (bytes: number): number =>
  Math.round(LIMITS.yosysSeconds + (LIMITS.yosysSecondsPerMegabyte * bytes) / 1e6);

export const lateError = (work: string, seconds: number): InexactError =>
  new InexactError("limit", `${work} is past its limit of ${seconds} s; does a loop in the design never end?`, {
    advice: [phrase`(see ${option("yosysTimeout")})`],
  });

/** One time limit for all the steps of reading a design, Yosys's and our own. */
export class Deadline {
  readonly #start = performance.now();
  #waited = 0;

  constructor(public seconds: number) {}

  get #left(): number {
    return this.seconds - (performance.now() - this.#start - this.#waited) / 1000;
  }

  check(): void {
    if (this.#left <= 0) throw lateError("reading the Verilog", this.seconds);
  }

  /** A Yosys that gets the time which is left. The wait for it to load, or to finish another job, does not count. */
  limit(yosys: Yosys): Yosys {
    return async (job) => {
      this.check();
      const start = performance.now();
      const result = await yosys({ ...job, seconds: this.#left });
      if (result.isLate) throw lateError("reading the Verilog", this.seconds);
      this.#waited += performance.now() - start - (result.milliseconds ?? 0);
      return result;
    };
  }
}
