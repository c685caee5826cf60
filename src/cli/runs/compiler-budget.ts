// V8 optimises hot JavaScript on spare threads, anew for every worker. On one thread that is free, since a core is idle.
// With a worker on every core it is not, and most of that code sets up a tile and never runs long enough to repay it.
// The flag holds for the whole process, so only the command sets it, and never the library.

/** Fifteen times the usual. It takes a fifth off the CPU time of a three-second sweep on two threads. */
const BUDGET = "--interrupt-budget=1000000";

/** Once workers run, has V8 optimise only the hottest code. Later versions of Node have no such flag. */
export function optimiseLessOnWorkers(): void {
  if (!process.versions.node.startsWith("20.")) return;
  let starting = 0;
  process.on("worker", (worker) => {
    starting++;
    // A changed flag voids Node's cache of its own code, which a worker needs while it starts.
    worker.once("online", () => {
      if (--starting === 0) process.getBuiltinModule("node:v8").setFlagsFromString(BUDGET);
    });
  });
}
