import { Bench } from "tinybench";

/** The median seconds of each of some named tasks, and what each returned last. */
export async function race(tasks, { runs = 3, warmUp = true } = {}) {
  const bench = new Bench({
    iterations: runs,
    time: 0,
    warmup: warmUp,
    warmupIterations: 1,
    warmupTime: 0,
    throws: true,
  });
  const values = {};
  for (const [name, task] of Object.entries(tasks))
    bench.add(name, async () => void (values[name] = await task()), { async: true });
  await bench.run();
  return Object.fromEntries(
    bench.tasks.map(({ name, result }) => [name, { seconds: result.latency.p50 / 1000, value: values[name] }]),
  );
}

/** Three significant digits, without an exponent. */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function printTable(header, rows) {
  const lines = [header, header.map((_, column) => (column === 0 ? "---" : "--:")), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

/** Prints a figure beside its goal. A missed goal makes the run end with status 1. */
export function goal(what, value, { least = -Infinity, most = Infinity, unit = "" }) {
  const isMet = value >= least && value <= most;
  const bound = least > -Infinity ? `at least ${figure(least)}` : `at most ${figure(most)}`;
  console.log(`- ${what}: ${figure(value)}${unit} (goal: ${bound}${unit})${isMet ? "" : " MISSED"}`);
  if (!isMet) process.exitCode = 1;
}
