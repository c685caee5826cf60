import { enableWord } from "../../blocks/bitwise.js";
import { antilogarithm, logarithm } from "../../blocks/leading-one.js";
import { subtractWords } from "../../blocks/ripple.js";
import { MITCHELL } from "../citations.js";
import { define } from "../definition.js";
import { divider } from "../shapes.js";
import { width } from "./parameters.js";

export const mitchell = define({
  id: "div/mitchell",
  title: "Mitchell's logarithmic divider",
  citation: MITCHELL,
  fidelity: "reconstruction",
  note: "Mitchell's rule at full precision, rounded down, from priority encoders, barrel shifters and one subtractor.",
  parameters: { width },
  build: ({ width }) =>
    divider(width, (net, a, b) => {
      const fraction = width - 1;
      const [logOfA, logOfB] = [a, b].map((word) => logarithm(net, word, fraction));
      const log = subtractWords(net, logOfA, logOfB, logOfA.length + 1);
      const quotient = antilogarithm(net, log.slice(0, -1), fraction, fraction + b.length).slice(fraction);
      const belowOne = log[logOfA.length];
      return enableWord(net, net.and(net.or(...a), net.not(belowOne)), quotient);
    }),
});
