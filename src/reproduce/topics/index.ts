import type { Topic } from "../topic.js";
import { applicationTopics } from "./applications.js";
import { bhardwajAwtm } from "./bhardwaj-awtm.js";
import { espositoCompressors } from "./esposito-compressors.js";
import { exactTrees } from "./exact-trees.js";
import { faultTolerantIolb } from "./fault-tolerant-iolb.js";
import { guoFpga } from "./guo-fpga.js";
import { jiangAdaptiveFilter } from "./jiang-adaptive-filter.js";
import { jiangAdders } from "./jiang-adders.js";
import { jiangBooth8 } from "./jiang-booth8.js";
import { jiangDividersSqrt } from "./jiang-dividers-sqrt.js";
import { jiangMultipliers } from "./jiang-multipliers.js";
import { krishnaSignFocused } from "./krishna-sign-focused.js";
import { maCompressorTrees } from "./ma-compressor-trees.js";
import { maCosts } from "./ma-costs.js";
import { qiqiehSdlc } from "./qiqieh-sdlc.js";
import { recentRivals } from "./recent-rivals.js";
import { sureshVedicDadda } from "./suresh-vedic-dadda.js";
import { variableLatency } from "./variable-latency.js";
import { venkatachalamAlteredPp } from "./venkatachalam-altered-pp.js";

/** A topic may have several files. */
export const TOPICS: readonly Topic[] = [
  bhardwajAwtm,
  espositoCompressors,
  exactTrees,
  faultTolerantIolb,
  guoFpga,
  jiangAdaptiveFilter,
  jiangAdders,
  jiangBooth8,
  jiangDividersSqrt,
  jiangMultipliers,
  krishnaSignFocused,
  maCompressorTrees,
  maCosts,
  qiqiehSdlc,
  recentRivals,
  sureshVedicDadda,
  variableLatency,
  venkatachalamAlteredPp,
  ...applicationTopics,
];
