import { brentKungAdder, dataAwareAdder, koggeStoneAdder, lookaheadAdder } from "../../blocks/adders.js";
import { excessOneAdder, watersAdder } from "../../blocks/hybrid-adders.js";
import { rippleAdder, type Adder } from "../../blocks/ripple.js";
import { named, type Parameter } from "../parameters.js";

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
