import type { Operator } from "../circuit/operation.js";
import type { NameOption } from "../support/messages.js";
import type { SourceFile } from "./source.js";
import type { Ghdl } from "./vhdl/ghdl.js";
import type { Yosys } from "./yosys/run.js";

/** What a circuit's ports mean. Whatever is left out is worked out from their names, widths and behaviour. */
export interface PortOptions {
  /** What the circuit approximates. Given without `signed`, it means unsigned. */
  readonly op?: Operator;
  readonly signed?: boolean;
  /** In place of `signed`, for an unsigned-by-signed circuit: the operands that are signed. So is the result. */
  readonly signedOperands?: readonly string[];
  /** The input ports that are the operands, in order. */
  readonly operands?: readonly string[];
  /** The output ports that make up the result, most significant first. */
  readonly result?: readonly string[];
  /** Cuts all input bits into operands of these widths, for a file that does not name its ports. */
  readonly widths?: readonly number[];
  /** The result stands for its word times 2^`resultShift`. A negative shift counts fraction bits. */
  readonly resultShift?: number;
  /** Inputs to hold at a value. */
  readonly set?: Readonly<Record<string, bigint | number>>;
  /** For a clocked design: the clock edges from an input to its result. By default, the fewest on any path. */
  readonly latency?: number;
  /** The input of a clocked design that gets a pulse in the first cycle. By default, one named like it. */
  readonly start?: string;
  /** The output that is 1 when the result is ready, or with a `!` in front, 0. By default, one named like it. */
  readonly done?: string;
  /** It multiplies floating-point numbers of this format: `binary32`, `binary16`, `bfloat16`, or one like `e5m2`. */
  readonly float?: string;
  /** It is a compressor or a counter. Where the names of its outputs do not give their weights, its table does. */
  readonly cell?: boolean;
  /** Whether to throw if the operation is not given and cannot be worked out. By default it is then left out. */
  readonly needsOperation?: boolean;
  /** @internal Whether to hold an enable and pulse a start. By default, only if an operation is given or needed. */
  readonly drivesControls?: boolean;
  /** Told of each guess, and of an option that looks wrong. */
  readonly onNote?: (note: string) => void;
  /** What the notes call an option. By default, its flag. */
  readonly nameOption?: NameOption;
}

/** @internal A file beside those given. It becomes one of the design's by `take`. */
export interface Neighbour {
  readonly name: string;
  readonly peek: () => SourceFile;
  readonly take: () => SourceFile;
}

/** The options of `parseCircuit`. */
export interface ReadOptions extends PortOptions {
  /** The top module or model. */
  readonly top?: string;
  /** Values for the top module's parameters, or the top entity's generics. */
  readonly param?: Readonly<Record<string, bigint | number | string>>;
  /** The input that resets a clocked design. By default, its asynchronous reset, or an input named like one. */
  readonly reset?: string;
  /** Verilog macros. */
  readonly define?: Readonly<Record<string, string>>;
  /** Liberty files, which may be gzipped, that define the cells of a mapped netlist. */
  readonly liberty?: SourceFile | readonly SourceFile[];
  /** Finds a file that the file `from` includes, and that is not among those given. */
  readonly findInclude?: (name: string, from: string) => SourceFile | undefined;
  /** @internal The seconds that reading Verilog may take. By default, more for a larger design. */
  readonly timeLimit?: number;
  /** @internal The files with such an extension that lie beside those given, where a missing module may be. */
  readonly findNeighbours?: (extension: RegExp) => Neighbour[];
  /** @internal The files are those of a folder, so their order says nothing. */
  readonly isFolder?: boolean;
  /** @internal The way to run GHDL, without which VHDL is not read. */
  readonly ghdl?: Ghdl;
  /** @internal Another way to run Yosys than in this thread. */
  readonly yosys?: Yosys;
}

export const READ_OPTIONS = Object.keys({
  op: true,
  signed: true,
  signedOperands: true,
  operands: true,
  result: true,
  widths: true,
  resultShift: true,
  set: true,
  latency: true,
  start: true,
  done: true,
  drivesControls: true,
  float: true,
  cell: true,
  needsOperation: true,
  onNote: true,
  nameOption: true,
  top: true,
  param: true,
  reset: true,
  define: true,
  liberty: true,
  findInclude: true,
  timeLimit: true,
  findNeighbours: true,
  isFolder: true,
  ghdl: true,
  yosys: true,
} satisfies Record<keyof ReadOptions, true>);
