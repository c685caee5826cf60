// GHDL's netlist as `--out=dump` prints it. Its Verilog is made from the same netlist, and loses meaning on the way.

/** A word that one instance drives. */
export interface Net {
  readonly id: number;
  readonly width: number;
}

export interface DumpInstance {
  readonly name: string;
  /** A gate such as `$add`, or a module of the design. */
  readonly type: string;
  /** The file and the line, where GHDL knows them. */
  readonly location?: string;
  readonly parameters: number[];
  /** An input that is left open has no net. */
  readonly inputs: (Net | undefined)[];
  readonly outputs: Net[];
}

export interface DumpModule {
  readonly name: string;
  readonly ports: Record<"input" | "output", string[]>;
  /** The first stands for the module itself: it drives the inputs and reads the outputs. A black box has none. */
  readonly instances: DumpInstance[];
}

/** A name of the user's has a backslash in front, and so has each part of a path. */
const plain = (name: string): string => name.replace(/(^|\.)\\/g, "$1");

const netsIn = (text: string): Net[] =>
  [...text.matchAll(/\{n(\d+)w(\d+)\}/g)].map(([, id, width]) => ({ id: Number(id), width: Number(width) }));

/** The modules of the design, the top first. */
export function parseDump(text: string): DumpModule[] {
  const modules: DumpModule[] = [];
  let module: DumpModule | undefined;
  let location: string | undefined;
  for (const [, keyword, rest] of text.matchAll(/^ *(\S+) (.*)/gm)) {
    if (keyword === "module") {
      const name = rest.replace(/^\S+ /, "");
      module = name.startsWith("$")
        ? undefined
        : { name: plain(name), ports: { input: [], output: [] }, instances: [] };
      if (module) modules.push(module);
    }
    if (!module) continue;
    const instance = module.instances.at(-1);
    if (keyword === "#") location = rest.replace(/:\d+$/, "");
    else if (keyword === "instance") {
      const [, name, type] = /^(.*?) ?\{i\d+\}: (.*)/.exec(rest)!;
      if (type !== "$top")
        module.instances.push({
          name: plain(name),
          type: plain(type),
          location,
          parameters: [],
          inputs: [],
          outputs: [],
        });
      location = undefined;
    } else if (!instance && /^(input|output|inout)$/.test(keyword))
      module.ports[keyword === "input" ? "input" : "output"].push(plain(rest).replace(/(\[[\d:?]+\])?;$/, ""));
    else if (keyword === "input") instance!.inputs.push(netsIn(rest)[0]);
    else if (keyword === "outputs") instance!.outputs.push(...netsIn(rest));
    else if (keyword === "parameters")
      for (const parameter of rest.split(" ")) instance!.parameters.push(Number(parameter.replace(/.*=/, "")));
  }
  return modules;
}
