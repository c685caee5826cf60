/** What `exportCircuit` writes. This module stands alone so that the command line can list them without loading any. */
export const EXPORT_FORMATS = [
  "verilog",
  "testbench",
  "vhdl",
  "blif",
  "aiger",
  "cgp",
  "c",
  "tfapprox",
  "adapt",
  "torchapprox",
  "npy",
] as const;

/** A format that `exportCircuit` writes. */
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const isTableFormat = (format: ExportFormat): boolean =>
  ["tfapprox", "adapt", "torchapprox", "npy"].includes(format);

/** The formats that have an extension of their own. */
type NamedFormat = Exclude<ExportFormat, "testbench" | "torchapprox">;

const BY_EXTENSION = new Map<string, NamedFormat>([
  [".v", "verilog"],
  [".sv", "verilog"],
  [".vh", "verilog"],
  [".svh", "verilog"],
  [".vhd", "vhdl"],
  [".vhdl", "vhdl"],
  [".blif", "blif"],
  [".aig", "aiger"],
  [".aag", "aiger"],
  [".cgp", "cgp"],
  [".chr", "cgp"],
  [".c", "c"],
  [".bin", "tfapprox"],
  [".h", "adapt"],
  [".npy", "npy"],
]);

export const formatOfName = (path: string): NamedFormat | undefined =>
  BY_EXTENSION.get(path.slice(path.lastIndexOf(".")).toLowerCase());

/** Whether a file is named like a table of results in text, which is read and not written. */
export const isResultsName = (path: string): boolean => /\.(csv|tsv|txt|dat|log|out)$/i.test(path);
