// The page's fields for the library's options, so that a message can name the field where the command names a flag.
import { InexactError, wordMessage, type NameOption } from "inexact";

/** The label and the example of each field that says how to read a netlist, by the name of its option. */
export const TEXT_FIELDS = {
  top: ["Top module", ""],
  param: ["Parameters", "N=8, K=2"],
  set: ["Held inputs", "mode=1"],
  operands: ["Operands", "a, b"],
  result: ["Result", "cout, sum"],
  resultShift: ["Result shift", "8"],
  widths: ["Operand widths", "8, 8"],
  signedOperands: ["Signed operands", "b"],
  define: ["Macros", "FAST, W=8"],
  latency: ["Latency", ""],
  reset: ["Reset input", ""],
  start: ["Start input", ""],
  done: ["Done output", ""],
} as const;

export const OPERATIONS = {
  mul: "Multiply",
  add: "Add",
  sub: "Subtract",
  div: "Divide",
  sqrt: "Square root",
  square: "Square",
} as const;

const LABELS: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(Object.entries(TEXT_FIELDS).map(([option, [label]]) => [option, label])),
  op: "Operation",
  overflow: "Overflow",
  where: "Bounds",
  keepZero: "Zero stays zero",
  distribution: "Operand distributions",
};

const WHOLE_NAMES: Readonly<Record<string, string | undefined>> = {
  signed: "“Sign” = Signed",
  unsigned: "“Sign” = Unsigned",
  liberty: "a .lib file among your files",
};

export const nameOption: NameOption = ({ option, value }) => {
  const label = LABELS[option];
  const shown = option === "op" ? OPERATIONS[value as keyof typeof OPERATIONS] : value;
  return label
    ? `“${label}”${shown === undefined ? "" : shown.includes("=") ? `: ${shown}` : ` = ${shown}`}`
    : WHOLE_NAMES[option];
};

export function messageOf(error: unknown): string {
  if (error instanceof InexactError) return wordMessage(error.wording, nameOption);
  return error instanceof Error ? error.message : String(error);
}
