// The flags by which `compare` and `explore` rank by an application's quality. The applications load only if asked for.
import type { Command } from "commander";
import type { ApplicationEntry } from "../../apps/applications.js";
import type { Role } from "../../apps/arithmetic/workbench.js";
import type { QualityMeasure } from "../../apps/ranking.js";
import type { SettingValue } from "../../apps/settings.js";
import type { Circuit } from "../../circuit/circuit.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { loadCircuit } from "../circuits/circuit-argument.js";
import { DATA_KINDS, dataFlags, type DataFlags } from "./data-flags.js";
import { networkFileFlags, networkRanking, type NetworkFiles } from "./network-flags.js";

export interface RankingFlags extends DataFlags, NetworkFiles {
  readonly threads?: number;
  readonly backend?: "simd" | "js";
  readonly app?: readonly string[];
  readonly appSet?: readonly string[];
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addRankingFlags(command: Command): Command {
  command
    .optionsGroup("Quality in an application:")
    .option(
      "--app <name>",
      "add the measures of an application of `inexact apply`, such as psnr; Label=name labels it (repeatable)",
      repeated,
    )
    .option(
      "--app-set <name=value>",
      "one of its settings, or the circuit of another role; jpeg.quality=50 is for that one alone (repeatable)",
      repeated,
    );
  for (const option of [...dataFlags(), ...networkFileFlags()]) command.addOption(option);
  return command;
}

/** `jpeg`, or `Coarse=jpeg`. */
function labelled(text: string): { label: string; name: string } {
  const at = text.lastIndexOf("=");
  const name = text.slice(at + 1).trim();
  return { name, label: at < 0 ? name : text.slice(0, at).trim() };
}

export async function rankingMeasures(flags: RankingFlags): Promise<Record<string, QualityMeasure> | undefined> {
  const given = DATA_KINDS.filter((kind) => flags[kind] !== undefined);
  const networkFile = (["model", "data"] as const).find((name) => flags[name] !== undefined);
  if (networkFile || flags.app?.includes("network")) {
    const other = flags.app?.find((name) => name !== "network");
    if (other) throw new InexactError("option", `a network is ranked by itself, and cannot go with --app ${other}`);
    if (given.length > 0) throw new InexactError("option", `network takes no --${given[0]}`);
    return networkRanking(flags);
  }
  if (flags.app === undefined) {
    if (given.length === 0 && !flags.appSet) return undefined;
    throw new InexactError("option", `--${given[0] ?? "app-set"} needs --app`);
  }
  const [{ findApplication }, { qualityMeasures }, { flagName, readData }] = await Promise.all([
    import("../../apps/applications.js"),
    import("../../apps/ranking.js"),
    import("./flags.js"),
  ]);
  const uses = flags.app
    .flatMap((text) => text.split(","))
    .map(labelled)
    .map(({ label, name }) => {
      const application = findApplication(name);
      const keys = [...application.roles, ...Object.keys(application.settings)];
      const options: Options = { settings: {} };
      return { label, application, options, keys: new Map(keys.map((key) => [flagName(key).slice(2), key])) };
    });
  const unused = given.find((kind) => !uses.some(({ application }) => application.data.includes(kind)));
  if (unused) {
    const names = uses.map(({ application }) => application.name).join(" and ");
    throw new InexactError("option", `${names} take${uses.length > 1 ? "" : "s"} no --${unused}`);
  }

  const plain = (label: string): string => label.toLowerCase().replace(/\W/g, "");
  for (const item of flags.appSet ?? []) {
    const [, owner, name, text] = /^(?:([^=]*)\.)?([^=]*)(?:=(.*))?$/s.exec(item)!;
    if (owner !== undefined)
      checkChoice(
        "an application in --app-set",
        plain(owner),
        uses.map(({ label }) => plain(label)),
      );
    const meant = uses.filter(({ label }) => owner === undefined || plain(label) === plain(owner));
    const known = [...new Set(meant.flatMap(({ keys }) => [...keys.keys()]))];
    const setting = checkChoice("a name in --app-set", flagName(name).slice(2), known);
    for (const { application, options, keys } of meant)
      if (keys.has(setting)) await set(options, application, keys.get(setting)!, name, text);
  }

  const measures: Record<string, QualityMeasure> = {};
  for (const { label, application, options } of uses) {
    const data = await readData(application, flags);
    const isAlone = uses.length === 1;
    const found = await qualityMeasures(application.name, { ...options, ...data }, isAlone ? undefined : label);
    for (const [key, measure] of Object.entries(found)) {
      if (key in measures)
        throw new InexactError(
          "option",
          `--app has ${label} twice: give each a label of its own, as in Second=${application.name}`,
        );
      measures[key] = isAlone && label !== application.name ? { ...measure, group: label } : measure;
    }
  }
  return measures;
}

type Options = { settings: Record<string, SettingValue> } & Partial<Record<Role, Circuit>>;

/** `key` is a setting or a role, which the user wrote as `name`. */
async function set(
  options: Options,
  application: ApplicationEntry,
  key: string,
  name: string,
  text?: string,
): Promise<void> {
  if (key in options || key in options.settings) throw new InexactError("option", `--app-set gives ${name} twice`);
  const kind = application.settings[key]?.kind;
  if (kind === "flag")
    options.settings[key] = ["1", "true"].includes(checkChoice(name, text ?? "1", ["0", "1", "false", "true"]));
  else if (!text) throw new InexactError("option", `write --app-set ${name}=VALUE`);
  else if (kind) options.settings[key] = Number.isNaN(Number(text)) ? text : Number(text);
  else options[key as Role] = await loadCircuit([text], {}, { needsOperation: true });
}
