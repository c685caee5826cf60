// The flags by which `compare` and `explore` rank by an application's quality. The applications load only if asked for.
import type { Command } from "commander";
import type { QualityMeasure } from "../../apps/ranking.js";
import type { Circuit } from "../../circuit/circuit.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { loadCircuit } from "../circuits/circuit-argument.js";
import { DATA_KINDS, dataFlags, type DataFlags } from "./data-flags.js";

export interface RankingFlags extends DataFlags {
  readonly app?: string;
  readonly appSet?: readonly string[];
}

export function addRankingFlags(command: Command): Command {
  command
    .optionsGroup("Quality in an application:")
    .option("--app <name>", "add the measures of an application of `inexact apply`, such as psnr or accuracy")
    .option(
      "--app-set <name=value>",
      "one of its settings, or the circuit of another role (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    );
  for (const option of dataFlags()) command.addOption(option);
  return command;
}

export async function rankingMeasures(flags: RankingFlags): Promise<Record<string, QualityMeasure> | undefined> {
  const given = DATA_KINDS.filter((kind) => flags[kind] !== undefined);
  if (flags.app === undefined) {
    if (given.length === 0 && !flags.appSet) return undefined;
    throw new InexactError("option", `--${given[0] ?? "app-set"} needs --app`);
  }
  const [{ findApplication }, { qualityMeasures }, { flagName, readData }] = await Promise.all([
    import("../../apps/applications.js"),
    import("../../apps/ranking.js"),
    import("./flags.js"),
  ]);
  const application = findApplication(flags.app);
  const unused = given.find((kind) => !application.data.includes(kind));
  if (unused) throw new InexactError("option", `${application.name} takes no --${unused}`);

  const keys = new Map(
    [...application.roles, ...Object.keys(application.settings)].map((key) => [flagName(key).slice(2), key]),
  );
  const circuits: Record<string, Circuit> = {};
  const settings: Record<string, number | string | boolean> = {};
  for (const item of flags.appSet ?? []) {
    const [, name, text] = /^([^=]*)(?:=(.*))?$/s.exec(item)!;
    const key = keys.get(checkChoice("a name in --app-set", flagName(name).slice(2), [...keys.keys()]))!;
    if (key in settings || key in circuits) throw new InexactError("option", `--app-set gives ${name} twice`);
    const kind = application.settings[key]?.kind;
    if (kind === "flag")
      settings[key] = ["1", "true"].includes(checkChoice(name, text ?? "1", ["0", "1", "false", "true"]));
    else if (!text) throw new InexactError("option", `write --app-set ${name}=VALUE`);
    else if (kind) settings[key] = Number.isNaN(Number(text)) ? text : Number(text);
    else circuits[key] = await loadCircuit([text], {}, { needsOperation: true });
  }
  return qualityMeasures(application.name, { ...circuits, ...(await readData(application, flags)), settings });
}
