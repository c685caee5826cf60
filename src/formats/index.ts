export { parseHistogram, type HistogramBin } from "./csv/histogram.js";
export type { SourceStream } from "./csv/lines.js";
export type { SheetOptions } from "./csv/numbers.js";
export { parseTrace } from "./csv/trace.js";
export type { ExportFormat } from "./format-names.js";
export type { PortOptions, ReadOptions } from "./options.js";
export { parseCircuit } from "./read.js";
export type { SourceFile } from "./source.js";
export { exportCircuit, type ExportOptions } from "./write.js";
