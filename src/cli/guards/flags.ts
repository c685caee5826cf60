// No flag is dropped in silence. Every command is guarded, and needs to do nothing for it.
import { isDeepStrictEqual } from "node:util";
import type { Command, Option } from "commander";
import { InexactError } from "../../support/errors.js";
import { watchReads } from "../../support/objects.js";
import { printNote } from "../output/output.js";

/** Refuses a second use of a flag that would replace the first, and tells of a flag that the command never looked at. */
export function guardFlags(program: Command): void {
  refuseReplacements(program);
  let read: ReadonlySet<PropertyKey>;
  program
    .hook("preAction", (_, command) => {
      const flags = watchReads(command.opts());
      read = flags.read;
      command.opts = (() => flags.watched) as Command["opts"];
    })
    .hook("postAction", (_, command) => {
      const unread = givenOptions(command).filter((option) => !read.has(option.attributeName()));
      if (unread.length > 0) printNote(`${unread.map(({ long }) => long).join(", ")} had no effect on this run`);
    });
}

/** The options that the command line sets. */
export function givenOptions(command: Command): Option[] {
  return command.options.filter((option) => {
    const name = option.attributeName();
    return command.getOptionValueSource(name) === "cli" && option.negate === (command.getOptionValue(name) === false);
  });
}

function refuseReplacements(command: Command): void {
  const uses = new Map<string, { readonly option: Option; readonly words: string }>();
  for (const option of command.options.filter(({ variadic }) => !variadic)) {
    const name = option.attributeName();
    // Commander's own listener, which is the only one so far, sets the value.
    const events = command as Command & NodeJS.EventEmitter;
    const [assign] = events.listeners(`option:${option.name()}`) as ((text?: string) => void)[];
    events.removeAllListeners(`option:${option.name()}`).on(`option:${option.name()}`, (text?: string) => {
      const [earlier, before] = [uses.get(name), command.getOptionValue(name) as unknown];
      assign(text);
      const words = [option.long, text ?? []].flat().join(" ");
      uses.set(name, { option, words });
      const after: unknown = command.getOptionValue(name);
      // A repeatable flag gives more than its last use would alone.
      const alone: unknown = option.parseArg && typeof text === "string" ? option.parseArg(text, undefined) : after;
      if (!earlier || earlier.words === words || isDeepStrictEqual(after, before) || !isDeepStrictEqual(after, alone))
        return;
      const advice = [option.flags.endsWith("<list>") ? "give one list, with commas" : "give one of them"];
      throw new InexactError("option", `${earlier.words} and ${words} cannot both hold`, { names: [name], advice });
    });
  }
  command.commands.forEach(refuseReplacements);
}
