/** What `exportCircuit` writes. This module stands alone so that the command line can list them without loading any. */
export const EXPORT_FORMATS = [
  "verilog",
  "testbench",
  "blif",
  "aiger",
  "cgp",
  "c",
  "tfapprox",
  "adapt",
  "npy",
] as const;

/** A format that `exportCircuit` writes. */
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const isTableFormat = (format: ExportFormat): boolean => ["tfapprox", "adapt", "npy"].includes(format);

const BY_EXTENSION = new Map<string, Exclude<ExportFormat, "testbench">>([
  [".v", "verilog"],
  [".sv", "verilog"],
  [".vh", "verilog"],
  [".svh", "verilog"],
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

export const formatOfName = (path: string): Exclude<ExportFormat, "testbench"> | undefined =>
  BY_EXTENSION.get(path.slice(path.lastIndexOf(".")).toLowerCase());
