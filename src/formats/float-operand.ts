import { encodeFloat, floatWidth, type FloatFormat } from "../circuit/float-format.js";
import { parseInteger } from "../support/parse-integer.js";

const isBitPattern = (text: string): boolean => /^\s*(0[xbo]|\d*'[bhod])/i.test(text);

/** The pattern of a decimal number, `inf` or `nan`, or the pattern that is written as `0x3fc00000` or `32'h3fc00000`. */
export function parseFloatOperand(format: FloatFormat, text: string): number | undefined {
  if (isBitPattern(text)) {
    const pattern = parseInteger(text);
    return pattern !== undefined && pattern >> BigInt(floatWidth(format)) === 0n ? Number(pattern) : undefined;
  }
  const word = text.trim().toLowerCase().replace("−", "-").replaceAll("_", "");
  if (/^[+-]?nan$/.test(word)) return encodeFloat(format, NaN);
  if (/^[+-]?inf(inity)?$/.test(word)) return encodeFloat(format, word.startsWith("-") ? -Infinity : Infinity);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(word) ? encodeFloat(format, Number(word)) : undefined;
}
