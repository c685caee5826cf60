import { InexactError } from "../support/errors.js";

/** What the readers and writers refuse to go past. docs/formats.md lists them. */
export const LIMITS = {
  fileBytes: 2 ** 27,
  files: 4096,
  gates: 2 ** 22,
  /** Gates and wire bits together, once the hierarchy is flat. */
  nodes: 2 ** 24,
  nesting: 256,
  whileTurns: 72,
  /** From reset until a design must say that it is done. */
  handshakeCycles: 1024,
  portBits: 2 ** 16,
  yosysSeconds: 45,
  yosysSecondsPerMegabyte: 60,
  tableIndexBits: 24,
  /** A table that is read becomes a netlist with up to one multiplexer an entry. */
  readTableIndexBits: 20,
  lineLength: 2 ** 20,
  histogramBins: 2 ** 22,
} as const;

export const grouped = (count: number | bigint): string => count.toLocaleString("en-US");

export function checkLimit(subject: string, count: number, limit: number, unit: string): void {
  if (count > limit) throw new InexactError("limit", `${subject} is past the limit of ${grouped(limit)} ${unit}`);
}
