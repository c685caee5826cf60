// The flags for work that outgrows one sitting or one machine.
import { InvalidArgumentError, Option, type Command } from "commander";
import type { ScaleOptions, Shard } from "../../node/scale/index.js";

export interface ScaleFlags extends Pick<ScaleOptions, "checkpoint" | "redis"> {
  readonly shard?: Shard;
}

export const REDIS_FLAG = "--redis <url>";

export function addScaleFlags(command: Command, heading = "Long runs:"): Command {
  return command
    .optionsGroup(heading)
    .option("--checkpoint <file>", "keep what is done there; the same command goes on from it")
    .option(REDIS_FLAG, "hand the work to the workers at redis://host:port (see inexact worker)");
}

export function shardOption(): Option {
  return new Option("--shard <i/n>", "sweep only share i of n, from 1; inexact merge joins the --json outputs")
    .argParser(shardFlag)
    .conflicts(["csv", "html", "svg", "pins", "rows"]);
}

export function isAtScale({ checkpoint, redis, shard }: ScaleFlags): boolean {
  return (checkpoint ?? redis ?? shard) !== undefined;
}

function shardFlag(text: string): Shard {
  const [index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write it as I/N, with I from 1 to N, as in 3/16.");
}
