import type { OperandLaw } from "../../analysis/inputs/laws.js";
import { encodeFloat, floatWidth, type FloatFormat } from "../../circuit/float-format.js";
import { parseFloatOperand } from "../../formats/float-operand.js";
import { range } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";

const MAX_INTEGERS = 2 ** 16;

/** A law over bit patterns from one over numbers: `1.5`, the integers `0..255`, or every number in `1.0..2.0`. */
export function floatLawOf(format: FloatFormat, text: string): OperandLaw {
  const ends = text.split("..");
  const patterns = ends.map((end) => parseFloatOperand(format, end) ?? NaN);
  const refusal = (rule: string): Error => new InexactError("option", `${rule}; got "${text}"`);
  if (ends.length > 2 || patterns.some(Number.isNaN))
    throw refusal("a floating-point operand's law must be like 1.5, 0..255, 1.0..2.0, bits:P or histogram:FILE");
  if (ends.length === 1) return patterns[0];
  if (ends.every((end) => /^\s*[+-]?\d+\s*$/.test(end))) {
    const [first, last] = ends.map(Number);
    if (last < first || last - first >= MAX_INTEGERS || !Number.isSafeInteger(last) || !Number.isSafeInteger(first))
      throw refusal(`a range of integers must hold from 1 to ${MAX_INTEGERS}`);
    return { histogram: range(first, last + 1).map((value) => [encodeFloat(format, value), 1] as const) };
  }
  const [isLowNegative, isHighNegative] = patterns.map((pattern) => pattern >= 2 ** (floatWidth(format) - 1));
  if (isLowNegative && !isHighNegative && !/^\s*0[xb]/.test(text))
    throw refusal("a range of floating-point numbers must keep to one sign: join two with --mixture");
  return { min: Math.min(...patterns), max: Math.max(...patterns) };
}
