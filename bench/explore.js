import { explore } from "../build/dist/index.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Exploration";

/** Arrays, compressor trees, Booth and logarithmic multipliers, all of 8 × 8 bits. */
const SPACE = [
  "mul/bam:width=8,vbl=0..12,hbl=0..4",
  "mul/compressor:width=8,cell=*,columns=4..14,order=*",
  "mul/truncated:width=8,rows=and,booth4,drop=1..8,round=*,constant=*",
  "mul/r4abm:width=8,encoder=*,p=*",
  "mul/ppam:width=8,j=0..4,k=1..3",
  "mul/am1:width=8,k=*",
  "mul/am2:width=8,k=*",
  "mul/sdlc:width=8,depth=*,ecm=*",
  "mul/drum:width=8,k=*",
  "mul/mitchell:width=8",
];

export async function run() {
  const tasks = { "All cores": () => explore(SPACE), "One thread": () => explore(SPACE, { threads: 1 }) };
  const results = await race(tasks, { runs: 1, warmUp: false });
  const [all, one] = Object.values(results);
  if (JSON.stringify(all.value) !== JSON.stringify(one.value)) throw new Error("the threads change the result");
  const count = all.value.circuits.length;
  printTable(
    ["Errors and costs of 8 × 8 multipliers", "Circuits", "Seconds", "Per second"],
    Object.entries(results).map(([name, { seconds }]) => [name, count, figure(seconds), figure(count / seconds)]),
  );
  goal("configurations explored", count, { least: 500 });
  goal("time on all cores", all.seconds, { most: 10, unit: " s" });
}
