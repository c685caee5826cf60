import { cells, errors } from "../measures.js";
import type { Topic } from "../topic.js";

export const guoFpga: Topic = {
  name: "guo-fpga",
  tables: [
    {
      source: "Guo 2024, Table I",
      options: { zero: "zero" },
      columns: errors("mred", "nmed", "er"),
      figures: `
        mul/cam1:width=8            1.89%   0.54%  48.68%
        mul/cam2:width=8            5.86%   0.92%  84.50%
        mul/cc:width=8,block=exact  12.82%  2.43%  80.01%
        mul/sma2:width=8            4.03%   0.55%  65.91%
        mul/lm1:width=8             5.83%   1.15%  79.76%
        mul/lm2:width=8             6.28%   1.24%  85.49%`,
    },
    {
      source: "Guo 2024, Section IV",
      columns: {
        "compressors-3:2": cells("guo-m2-3"),
        "compressors-4:2": cells("guo-m2-4"),
        "compressors-5:2": cells("guo-m2-5"),
        "compressors-6:2": cells("guo-m2-6"),
      },
      figures: "mul/cam1:width=8  2  3  3  1",
    },
  ],
};
