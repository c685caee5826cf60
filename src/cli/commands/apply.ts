import { Option, type Command } from "commander";
import { applications, type ApplicationEntry } from "../../apps/applications.js";
import { apply, type ApplyOptions } from "../../apps/apply.js";
import type { Role } from "../../apps/arithmetic/workbench.js";
import type { Circuit } from "../../circuit/circuit.js";
import { claimOutput } from "../../node/overwrites.js";
import { InexactError } from "../../support/errors.js";
import { dataFlags, type DataFlags } from "../apply/data-flags.js";
import { besideRecord, outputFlags, planFiles, writeRecordings } from "../apply/files.js";
import { readData, settingFlags, settingsIn } from "../apply/flags.js";
import { registerNetwork } from "../apply/network.js";
import { loadFor } from "../apply/roles.js";
import { applicationLayout } from "../../report/text/application.js";
import { addCircuitFlags, type CircuitFlags } from "../circuits/circuit-argument.js";
import { addMappingFlags, mappingOptions, type MappingFlags } from "../flags/mapping-flags.js";
import { integerFlag } from "../flags/flag-values.js";
import { writes } from "../guards/outputs.js";
import { examples, print, printJsonWithInfinity, printNote } from "../output/output.js";

type Flags = CircuitFlags &
  MappingFlags &
  DataFlags &
  Readonly<Partial<Record<Role, string[]>>> &
  Pick<ApplyOptions, "savings" | "backend"> & {
    readonly record?: string;
    readonly recordRows?: number;
    readonly json?: boolean;
  };

const ROLE_FLAGS: Record<Role, string> = {
  mul: "the multiplier",
  add: "the adder",
  div: "the divider",
  sqrt: "the square root",
  mac: "the inner product, such as mac/jiang-da:k=5",
  filter: "the whole filter, such as filter/jiang-da:k=7",
};

const RECORDED_ROWS = 2 ** 23;
const TRACE = { name: /\.csv$/i, start: /^\w+(,\w+)*\n/ };

export function register(program: Command): void {
  const parent = program
    .command("apply")
    .description("run an application on approximate circuits, beside exact arithmetic")
    .usage("<application> [options]")
    .commandsGroup("Applications:")
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText(
      "after",
      examples(
        "apply sharpen --mul mul/bam:width=16,vbl=17 --add add/loa:width=32,k=16",
        "apply blur --mul multiplier.v --image photo.jpg --side-by-side blur.png",
        "apply adaptive --filter filter/jiang-da:k=7 --plot learning.svg",
        "apply mnist --mul mul/mitchell:width=8 --digits t10k-images-idx3-ubyte.gz",
        "apply network --model m.onnx --data x.npy --labels y.npy --mul multiplier.v",
        "apply sharpen --help",
      ),
    );
  for (const application of applications()) registerApplication(parent, application);
  registerNetwork(parent);
}

function registerApplication(parent: Command, application: ApplicationEntry): void {
  const { name, title, citation, roles, data } = application;
  const command = parent.command(name).description(title);
  const groups = {
    "Circuits, each a spec string or a design's files (default: exact):": roles.map(
      (role) => new Option(`--${role} <circuit...>`, ROLE_FLAGS[role]),
    ),
    "Data (default: a built-in sample):": dataFlags(data),
    "Set-up:": settingFlags(application),
    "Output:": [
      ...outputFlags(application),
      writes(new Option("--record <file>", "the operands that were used, as a trace for analyze --inputs"), {
        kind: TRACE,
      }),
      new Option("--record-rows <n>", "the most rows to record; past that, a sample (default: 2^23)").argParser(
        integerFlag,
      ),
      new Option(
        "--savings",
        "estimate what each circuit saves (default: yes, but not for a whole filter or inner product)",
      ),
      new Option("--no-savings", "do not"),
      new Option("--backend <name>", "simd or js (default: simd wherever it can run)"),
      new Option("--json", "print one JSON document"),
    ],
  };
  for (const [heading, options] of Object.entries(groups))
    for (const option of options) command.addOption(option.helpGroup(heading));
  addCircuitFlags(addMappingFlags(command, "Savings:"))
    .addHelpText("after", citation ? `\nAfter ${citation}.` : "")
    .action((flags: Flags) => run(application, flags));
}

async function run(application: ApplicationEntry, flags: Flags): Promise<void> {
  const writeFiles = planFiles(application, flags);
  if (flags.record !== undefined)
    for (const role of application.roles.slice(1)) claimOutput(besideRecord(flags.record, role), "--record");
  else if (flags.recordRows !== undefined) throw new InexactError("option", "--record-rows needs --record");
  const data = await readData(application, flags);
  const circuits: Partial<Record<Role, Circuit>> = {};
  for (const role of application.roles) if (flags[role]) circuits[role] = await loadFor(role, flags[role], flags);
  const { savings, backend, record, recordRows = RECORDED_ROWS } = flags;
  const settings = settingsIn(application, flags);
  const result = await apply(application.name, {
    ...circuits,
    ...data,
    settings,
    savings,
    ...(await mappingOptions(flags)),
    backend,
    record: record === undefined ? undefined : recordRows,
  });

  result.report.notes.forEach(printNote);
  await writeFiles(result);
  if (record !== undefined) await writeRecordings(record, result);
  if (flags.json) printJsonWithInfinity(result.report);
  else print(applicationLayout(result.report, application.title));
}
