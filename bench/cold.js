import { spawnSync } from "node:child_process";
import { BIN } from "../test/support/processes.js";
import { figure, goal, printTable } from "./harness.js";

export const title = "Two threads against one, from a cold command";

const PRINT_CPU = 'data:text/javascript,process.on("exit", () => console.error(process.cpuUsage().user))';
const ROUNDS = 5;
const SPACE = [
  "mul/bam:width=8,vbl=0..12,hbl=0..4",
  "mul/compressor:width=8,cell=*,columns=4..14,order=*",
  "mul/r4abm:width=8,encoder=*,p=*",
];
const WORK = [
  ["`analyze mul/mitchell:width=16`", ["analyze", "mul/mitchell:width=16"], 1.8],
  ["`analyze mul/esposito:width=16,steps=2`", ["analyze", "mul/esposito:width=16,steps=2"], 1.8],
  ["`explore` of 8 × 8 multipliers", ["explore", ...SPACE], 1.7],
];

/** The CPU time counts V8's own threads, which compile hot JavaScript anew for every worker. */
function timed(args, threads) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", PRINT_CPU, BIN, ...args, "--threads", threads],
    {
      encoding: "utf8",
      env: {},
    },
  );
  if (status !== 0) throw new Error(stderr);
  return { stdout, seconds: (performance.now() - start) / 1000, cpu: Number(stderr.split("\n").at(-2)) / 1e6 };
}

const median = (runs) => runs.toSorted((x, y) => x.seconds - y.seconds)[runs.length >> 1];

export function run() {
  const rows = WORK.map(([name, args, least]) => {
    const rounds = Array.from({ length: ROUNDS }, () => [timed(args, "1"), timed(args, "2")]);
    const [one, two] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
    if (one.stdout !== two.stdout) throw new Error(`the threads change the result of ${name}`);
    return { name, least, one, two, ratio: one.seconds / two.seconds };
  });
  printTable(
    ["Command", "One thread, s", "its CPU, s", "Two threads, s", "their CPU, s", "Ratio"],
    rows.map(({ name, one, two, ratio }) => [name, ...[one.seconds, one.cpu, two.seconds, two.cpu, ratio].map(figure)]),
  );
  for (const { name, least, ratio } of rows) goal(name, ratio, { least, unit: " times" });
}
