import type { Port } from "../../circuit/circuit.js";

/** What people call each kind of port, without case, digits or a mark of direction such as `_i`. */
const ROLES = {
  carryIn: /^(c|ci|cin|cy|carry|carryin|icarry|bin|borrow|borrowin)$/,
  control:
    /mode|mask|sel|ctr?l|control|conf|cfg|approx|accura|precis|level|enable|reset|clock|clk|rst|valid|start|sign|^(en|op|opcode|sub|addsub|tc|k|vdd|vss|vcc|gnd|vpwr|vgnd)$/,
  enable: /enable|valid|^(en|ce)$|^(rst|reset)n$/,
  firstOperand: /dividend|numer|minuend|multiplicand|^(n|num|dvd|lhs|left)$/,
  secondOperand: /divisor|denom|subtrahend|multiplier|^(den|dvs|rhs|right)$/,
  sum: /^(s|so|sum|sout|sumout)$/,
  carryOut: /carry|borrow|cout|^(c|co|cy|bo|bout)$/,
  status: /overflow|underflow|ovf|zero|valid|done|ready|busy|error|flag|slow|stall|^(err|of|ov|v|dbz|neg|negative)$/,
  overflow: /overflow|ovf|^(of|ov)$/,
  speculated: /^spec|^fast|^early/,
  remainder: /remainder|^(r|rem|mod|rest|residue)$/,
  high: /(high|hi|upper|msb|msw)$|^(high|hi|upper|msb|msw)|^[a-z]?h$/,
  low: /((?<!f)low|lo|lower|lsb|lsw)$|^(low|lo|lower|lsb|lsw)|^[a-z]?l$/,
};

export function looksLike(role: keyof typeof ROLES, { name }: Port): boolean {
  const word = name.toLowerCase().replace(/^(io|i|o|in|out)_(?=[a-z])|(?<=[a-z\d])_(i|o|in|out)$/g, "");
  return ROLES[role].test(word.replace(/[^a-z]/g, ""));
}
