import type { ReadOptions } from "../options.js";
import { malformed } from "../source.js";
import type { VhdlDesign } from "./design.js";
import { parseDump, type DumpModule } from "./dump.js";
import { failure, firstError, languageFlags, type Ghdl, type Sources, type Standard } from "./ghdl.js";
import { droppedSignals } from "./latches.js";
import { sourcesToSynthesize, type Remedies } from "./sources.js";

interface Attempt extends Remedies {
  readonly standard: Standard;
  readonly hasLatches: boolean;
}

interface Outcome extends Attempt {
  readonly sources: Sources;
  readonly messages: string;
  /** Absent if GHDL failed. */
  readonly modules?: readonly DumpModule[];
}

/** GHDL's netlist of a design, as VHDL-2008 and, failing that, as VHDL-93, in which `default` or `force` may name a signal. */
export async function synthesize(ghdl: Ghdl, design: VhdlDesign, options: ReadOptions): Promise<Required<Outcome>> {
  const { top, architecture } = design;
  const attempt = async (settings: Attempt): Promise<Outcome> => {
    const { standard, hasLatches, standsIn, completed } = settings;
    const sources = sourcesToSynthesize(design, options, settings);
    const flags = [...languageFlags(standard), "--no-formal", "--out=dump", ...(hasLatches ? ["--latches"] : [])];
    const command = ["--synth", ...flags, ...Object.keys(sources.files), "-e", top.name.text, architecture.name.text];
    const { ok, output, messages } = await ghdl({ commands: [command], files: sources.files });
    if (!ok && !hasLatches && /latch infer/.test(messages)) return attempt({ ...settings, hasLatches: true });
    if (!ok && !standsIn && /unhandled|not supported/.test(messages)) return attempt({ ...settings, standsIn: true });
    const outcome = { ...settings, sources, messages, modules: ok ? parseDump(output) : undefined };
    const dropped = completed.length === 0 ? droppedSignals(outcome.modules ?? []) : [];
    const mended = dropped.length > 0 ? await attempt({ ...settings, completed: dropped }) : undefined;
    return mended?.modules ? mended : outcome;
  };

  const plain = { standsIn: false, hasLatches: false, completed: [] };
  const modern = await attempt({ ...plain, standard: "08" });
  const classic = modern.modules ? modern : await attempt({ ...plain, standard: "93c" });
  const { modules } = classic;
  if (modules?.[0]?.instances.length) return { ...classic, modules };
  if (modules)
    throw malformed(top.file.name, "this GHDL prints its netlist in a form that is not known; that of 2.0 is");
  // The standard under which it got further is the one that was meant.
  const reach = ({ standsIn, hasLatches, messages }: Outcome): number =>
    standsIn || hasLatches ? Infinity : (firstError(messages)?.line ?? Infinity);
  const { messages, sources } = reach(classic) > reach(modern) ? classic : modern;
  throw failure(messages, sources, top.file.name, "GHDL");
}
