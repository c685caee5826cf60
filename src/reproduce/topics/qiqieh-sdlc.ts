import { errors, fullAdders, halfAdders, relativeErrorShare, stages } from "../measures.js";
import type { Topic } from "../topic.js";

export const qiqiehSdlc: Topic = {
  name: "qiqieh-sdlc",
  tables: [
    {
      source: "Qiqieh 2017, Table I",
      options: { zero: "zero" },
      columns: errors("er", "med", "mse", "mred", "nmed"),
      figures: `
        mul/sdlc:width=8,depth=2        49.11%  229.38   251733.8   1.9883%   0.3527%
        mul/sdlc:width=8,depth=2,ecm=1  36.75%  167.18   204883.93  1.0762%   0.2571%
        mul/sdlc:width=8,depth=3        65.73%  654.94   1590278.5  4.6847%   1.0072%
        mul/sdlc:width=8,depth=3,ecm=1  43.19%  162.52   187754.3   1.1725%   0.2499%
        mul/sdlc:width=8,depth=4        77.57%  2127.78  15309286   10.5835%  3.2723%
        mul/sdlc:width=8,depth=4,ecm=1  69.45%  1111.45  4743255    5.5382%   1.7093%`,
    },
    {
      source: "Qiqieh 2017, Section IV",
      options: { zero: "zero" },
      columns: { p_red_below_1pct: relativeErrorShare(0, 0.01), p_red_9_to_10pct: relativeErrorShare(0.09, 0.1) },
      figures: `
        mul/sdlc:width=8,depth=2        0.68  0.02[plot]
        mul/sdlc:width=8,depth=2,ecm=1  0.81  0.002[plot]`,
      footnotes: { plot: "It is quoted from a plot whose bins are not given." },
    },
    {
      source: "Qiqieh 2017, Section II",
      columns: { full_adders: fullAdders, half_adders: halfAdders, stages },
      figures: `
        mul/wallace:width=8       38  15  4
        mul/sdlc:width=8,depth=2  15  9   2
        mul/sdlc:width=8,depth=3  6   5   -
        mul/sdlc:width=8,depth=4  0   0   0`,
    },
    { source: "Qiqieh 2017, Eq. 1", columns: { stages }, figures: "mul/sdlc:width=8,depth=3  1" },
  ],
};
