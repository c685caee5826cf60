import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, existsSync, linkSync, openSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { afterEach, describe, expect, test } from "vitest";
import { exportCircuit } from "../../src/formats/index.ts";
import { design } from "../../src/index.ts";
import { BIN, scratchFolder } from "../support/cli.js";
import { Processes } from "../support/processes.js";

const ADDER = "add/loa:width=4,k=1";
const NETLIST = exportCircuit(design(ADDER), "blif");
const FILES = {
  "a.blif": NETLIST,
  "b.blif": NETLIST,
  "xy.blif": NETLIST.replace(/\ba\[/g, "x[").replace(/\bb\[/g, "y["),
  "trace.csv": "1,2\n3,4\n",
  "biases.json": '{ "layers": [{ "weights": [[1]], "biases": [1] }] }',
  "twice.json": '{ "layers": [{ "weights": [[1]], "bias": [1], "bias": [2] }] }',
};

/** Runs a command line in a folder with `FILES`, and checks that they are left as they were. */
function run(line, { folder = scratchFolder(), ...options } = {}) {
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
  const done = spawnSync(process.execPath, [BIN, ...line.split(" ")], { cwd: folder, encoding: "utf8", ...options });
  for (const [name, content] of Object.entries(FILES)) expect(readFileSync(join(folder, name), "utf8")).toBe(content);
  return done;
}

const processes = new Processes();
afterEach(() => processes.stopAll());

describe("no input is dropped in silence", () => {
  test.each([
    ["compare add/loa:width=4,k=1 --seed 1 --seed 2", "--seed 1 and --seed 2 cannot both hold"],
    [`analyze ${ADDER} --metrics er --metrics med`, "give one list"],
    ["apply blur --savings --no-savings", "cannot both hold"],
    ["show a.blif --param N=4,K=1 --param N=8", "N is given two values"],
    ["compare add/loa:width=4 --signed", "is taken as the catalogue defines it"],
    [`show ${ADDER} --liberty missing.lib`, "cannot read missing.lib"],
    ["apply mnist --weights biases.json", 'Did you mean "bias"?'],
    ["apply mnist --weights twice.json", 'the field "bias" comes twice'],
  ])("%s is refused", (line, message) => {
    expect(run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test.each([
    [`show ${ADDER} --top main --define FAST`, "--top, --define had no effect"],
    ["show a.blif --param N=4", "--param has no effect on"],
    [`analyze ${ADDER} --seed 7`, "--seed had no effect"],
    [`export ${ADDER} --format blif --vectors 9`, "--vectors has no effect on blif"],
  ])("%s gets a note", (line, note) => {
    expect(run(line)).toMatchObject({ status: 0, stderr: expect.stringContaining(note) });
  });

  test("a repeatable flag, or one value twice, passes without a word", () => {
    const { stdout, stderr } = run(
      `analyze ${ADDER} --threads 1 --threads 1 --distribution a=1 --distribution b=0..2 --json`,
    );
    expect([JSON.parse(stdout).inputs, stderr]).toEqual(["3", ""]);
  });

  test("an operand's law does not depend on the order of circuits that name it differently", () => {
    // The adder errs only if both low bits are 1.
    const { circuits } = JSON.parse(
      run(`compare xy.blif ${ADDER} --op add --distribution a=1 --threads 1 --json`).stdout,
    );
    expect(circuits.map(({ values }) => values.er)).toEqual([0.5, 0.5]);
  });

  test.each(["--csv", "--latex"])("with %s, an accuracy on synthetic digits says so", (format) => {
    const { stdout } = run(`compare mul/drum:width=8,k=4 --app mnist --app-set count=4 --threads 1 ${format}`);
    expect(stdout).toContain("on synthetic digits");
  });
});

describe("no file is lost", () => {
  test.each([
    ["export a.blif -o ./a.blif", "--output would replace ./a.blif, which is also an input"],
    ["compare --html a.blif b.blif", "Is the name of a file missing after --html?"],
    [`analyze ${ADDER} --svg map=trace.csv`, "holds something else"],
    [`analyze ${ADDER} --checkpoint out.html --html out.html`, "would both write out.html"],
    [`analyze ${ADDER} --svg map=x.svg --svg bits=x.svg`, "two uses of --svg"],
    [`apply fir --signal trace.csv --record trace.csv`, "also an input"],
    ["apply blur -o x.png --exact-output x.png", "would both write"],
  ])("%s is refused", (line, message) => {
    expect(run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("an input is kept even where a survey goes on without it", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "netlist.svg"), NETLIST);
    expect(run("explore ./netlist.svg a.blif --threads 1 --svg pareto=netlist.svg", { folder }).status).toBe(2);
    expect(readFileSync(join(folder, "netlist.svg"), "utf8")).toBe(NETLIST);
  });

  test.each([symlinkSync, linkSync])("an input is known through a link", (link) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a.blif"), "");
    link(join(folder, "a.blif"), join(folder, "link.blif"));
    expect(run("export a.blif -o link.blif", { folder }).stderr).toContain("also an input");
  });

  test.runIf(existsSync("/dev/full"))("a full disk on standard output is named, and the chart is still written", () => {
    const [folder, full] = [scratchFolder(), openSync("/dev/full", "w")];
    const done = run(`analyze ${ADDER} --svg bits=bits.svg`, { folder, stdio: ["ignore", full, "pipe"] });
    closeSync(full);
    expect(done).toMatchObject({ status: 2, stderr: "error: cannot write standard output: the disk is full\n" });
    expect(readFileSync(join(folder, "bits.svg"), "utf8")).toContain("</svg>");
  });

  test("so is output of which only a part fits", () => {
    const script = `ulimit -f 1; exec "$0" "$1" list --json > out.json`;
    const done = spawnSync("sh", ["-c", script, process.execPath, BIN], { cwd: scratchFolder(), encoding: "utf8" });
    expect(done).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write standard output") });
  });
});

test.each([
  ["analyze", "SIGINT"],
  ["cost", "SIGTERM"],
  ["faults", "SIGTERM"],
  ["compare", "SIGINT"],
])("%s ends on %s while its trace has stalled", async (command, signal) => {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  const child = processes.inexact(command, ADDER, "--inputs", path);
  // Opening returns once the command reads.
  const pipe = await open(path, "w");
  await pipe.write("1,2\n");
  expect(await child.kill(signal)).not.toBe(0);
  await pipe.close();
  expect(child.stdout).toBe("");
});
