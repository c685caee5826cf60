import type { Circuit } from "../../circuit/circuit.js";
import { chunks } from "../../support/arrays.js";
import { parseInteger } from "../../support/parse-integer.js";
import { grouped } from "../limits.js";
import { headerLines } from "../naming.js";
import type { PortOptions } from "../options.js";
import { malformed, quote, textOf, type SourceFile } from "../source.js";
import { outOfRange, SIGN_AND_MAGNITUDE, signedByteTable } from "./byte-table.js";
import { isModel, modelRefusal } from "./models.js";
import { extremes, tableCircuit, widthsOf } from "./table.js";

/** A C header with `int16_t lut[256][256]`, indexed by the operands' bytes in two's complement. */
export function writeAdapt(circuit: Circuit, onNote?: (note: string) => void): string {
  const { inputs } = circuit;
  const entries = signedByteTable(circuit, "AdaPT", onNote);
  const { min, max } = extremes(entries);
  if (min < -(2 ** 15) || max >= 2 ** 15) throw outOfRange("AdaPT", -(2 ** 15), { min, max });
  const wrapping = inputs.some(({ signed }) => !signed) ? [SIGN_AND_MAGNITUDE] : [];
  const order = `lut[(uint8_t)${inputs[0].name}][(uint8_t)${inputs[1].name}]`;
  return [
    ...headerLines(circuit, `Result: ${[order, ...wrapping].join("; ")}`).map((line) => `// ${line}`),
    "#include <stdint.h>",
    "",
    "const int16_t lut [256][256] = {",
    chunks([...entries], 256)
      .map((row) => `{${row.join(", ")}}`)
      .join(",\n"),
    "};",
    "",
  ].join("\n");
}

/** The first array with an initialiser in a C header. */
export function readAdapt(file: SourceFile, options: PortOptions): Circuit {
  const text = textOf(file).replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*|^#.*/gm, (comment) => comment.replace(/.+/g, ""));
  const start = /((?:\[[\w\s*]{0,40}\]\s*){1,4})=\s*\{/.exec(text);
  // A header with a function and at most a list of constants is a model.
  if (isModel(file.name) && /\)\s*(const\s*)?\{/.test(text) && !/\]\s*\[|65536|256\s*\*/.test(start?.[1] ?? ""))
    throw modelRefusal(file);
  if (!start) throw malformed(file.name, "there is no table such as lut[256][256] = { … }");
  const from = start.index + start[0].length - 1;
  const body = text.slice(from, text.includes(";", from) ? text.indexOf(";", from) : undefined);
  if (body.split("{").length !== body.split("}").length)
    throw malformed(file.name, "the file is cut off inside its table");

  const sides = start[1].match(/\[[^\]]*\]/g)!.map((side) => Number(side.slice(1, -1)));
  const widths = sides.every(Boolean) ? widthsOf(sides, file.name) : [8, 8];
  const entries = new Float64Array(2 ** widths.reduce((x, y) => x + y));
  let count = 0;
  for (const { 0: word, index } of body.matchAll(/[^\s{},]+/g)) {
    const value = /^-?0\d/.test(word)
      ? parseInteger(word.replace("0", "0o"))
      : parseInteger(word.replace(/[ul]{1,3}$/i, ""));
    if (value === undefined)
      throw malformed(
        `${file.name}:${text.slice(0, from + index).split("\n").length}`,
        `an entry must be an integer; got ${quote(word)}`,
      );
    entries[count++] = Number(value);
  }
  if (count !== entries.length)
    throw malformed(file.name, `the table should have ${grouped(entries.length)} entries, and has ${grouped(count)}`);
  return tableCircuit(file.name, { widths, entries }, options);
}
