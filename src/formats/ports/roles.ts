import type { Port } from "../../circuit/circuit.js";

/** What people call each kind of port, without case, digits or a mark of direction such as `_i`. */
const ROLES = {
  carryIn: /^(c|ci|cin|cy|carry|carryin|icarry|bin|borrow|borrowin)$/,
  control:
    /mode|mask|sel|ctr?l|control|conf|cfg|approx|accura|precis|level|enable|reset|clock|clk|rst|valid|start|sign|^(en|op|opcode|sub|addsub|tc|k|vdd|vss|vcc|gnd|vpwr|vgnd)$/,
  // An input such as `approx_en` chooses a mode, and is no enable.
  enable:
    /^n?(i|in|input|data|din|op|[abxy]|mul|mult|add|div|c|clk|clock|saxis[ab]?t?|t)?(en|ena|enb|enable|ce|valid|vld)(i|in|n|[ab])?$|^(o|out|output|m|maxis\w*t|result)?(ready|rdy)$/,
  clock: /clk|clock/,
  reset: /^n?(a|s|sys)?(rst|reset|clr|clear)[nb]?$/,
  activeLow: /^n(?=[a-z]{2})|(en|enable|ce|valid|rst|reset|clr|clear|start|load)n$|(rst|reset)b$/,
  start:
    /^n?(i|in|op|mul|mult|div|calc)?(start|st|go|load|ld|init|begin|launch|trig|trigger|req|request|run)(i|in|n|op|mul|mult|div|calc|sig|signal|pulse)?$/,
  done: /done|finish|complete|^(fin|end|eoc|ack)$/,
  valid: /valid|vld/,
  ready: /ready|rdy/,
  busy: /busy/,
  firstOperand: /dividend|numer|minuend|multiplicand|^(n|num|dvd|lhs|left)$/,
  secondOperand: /divisor|denom|subtrahend|multiplier|^(den|dvs|rhs|right)$/,
  sum: /^(s|so|sum|sout|sumout)$/,
  carryOut: /carry|borrow|cout|^(c|co|cy|bo|bout)$/,
  status:
    /overflow|underflow|ovf|zero|valid|vld|done|finish|complete|ready|rdy|busy|error|flag|slow|stall|^(err|of|ov|v|dbz|neg|negative)$/,
  overflow: /overflow|ovf|^(of|ov)$/,
  speculated: /^spec|^fast|^early/,
  remainder: /remainder|^(r|rem|mod|rest|residue)$/,
  high: /(high|hi|upper|msb|msw)$|^(high|hi|upper|msb|msw)|^[a-z]?h$/,
  low: /((?<!f)low|lo|lower|lsb|lsw)$|^(low|lo|lower|lsb|lsw)|^[a-z]?l$/,
};

export function looksLike(role: keyof typeof ROLES, { name }: Pick<Port, "name">): boolean {
  const word = name.toLowerCase().replace(/^(io|i|o|in|out)_(?=[a-z])|(?<=[a-z\d])_(i|o|in|out)$/g, "");
  return ROLES[role].test(word.replace(/[^a-z]/g, ""));
}
