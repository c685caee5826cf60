import { brentKungAdder, dataAwareAdder, koggeStoneAdder, lookaheadAdder } from "../../blocks/adders.js";
import { excessOneAdder, watersAdder } from "../../blocks/hybrid-adders.js";
import { rippleAdder, type Adder } from "../../blocks/ripple.js";
import { choice, flag, named, type Parameter } from "../parameters.js";

const FINAL_ADDERS = {
  rca: rippleAdder,
  cla: lookaheadAdder,
  "brent-kung": brentKungAdder,
  "kogge-stone": koggeStoneAdder,
  dabk: dataAwareAdder,
  hybrid: excessOneAdder,
  waters: watersAdder,
};

export const finalAdder = (fallback: keyof typeof FINAL_ADDERS): Parameter<Adder> =>
  named("the exact adder of the last two rows", FINAL_ADDERS, fallback);

export const signed = flag("two's complement operands, by Baugh-Wooley products");

export const order = choice("which outputs of a stage reach the first pins of the next", ["sums", "carries"]);
