import type { Definition } from "../definition.js";
import { acm } from "./acm.js";
import { array, bam, trum } from "./array.js";
import { awtm, awtmBlock } from "./awtm.js";
import { bbm, r4abm, tbm } from "./booth.js";
import { abm, booth8 } from "./booth8.js";
import { cam1, cam2 } from "./cam.js";
import { compressor, strollo } from "./compressor.js";
import { rehman, udm } from "./digit-products.js";
import { drum } from "./drum.js";
import { am1, am2, tam1, tam2 } from "./error-recovery.js";
import { esposito } from "./esposito.js";
import { baughWooley, dadda, rcw, wallace } from "./exact-trees.js";
import { bm04, bm07, bm11, pebm, pebm8 } from "./fixed-width-booth.js";
import { cc, lm1, lm2, sma2 } from "./fpga-nibbles.js";
import { icm } from "./icm.js";
import { ilm } from "./ilm.js";
import { iolb } from "./iolb.js";
import { krishna } from "./krishna.js";
import { loba } from "./loba.js";
import { alm, drAlm, mbm, mitchell, tosam } from "./logarithmic.js";
import { ma } from "./ma.js";
import { ppam } from "./ppam.js";
import { rad } from "./rad.js";
import { ramkumar } from "./ramkumar.js";
import { roba } from "./roba.js";
import { sdlc } from "./sdlc.js";
import { etm, ssm } from "./segmented.js";
import { withSignedForms } from "./signed-forms.js";
import { suresh } from "./suresh.js";
import { truncated } from "./truncated.js";
import { venkatachalam } from "./venkatachalam.js";
import { vlsbm } from "./vlsbm.js";
import { wey } from "./wey.js";

/** Those that take only two's complement operands. */
const SIGNED = [baughWooley, krishna, tbm, bbm, r4abm, bm04, bm07, bm11, pebm, booth8, abm, pebm8, rad, vlsbm];

export const multipliers: readonly Definition[] = [
  array,
  wallace,
  rcw,
  dadda,
  ramkumar,
  baughWooley,
  bam,
  trum,
  udm,
  rehman,
  sdlc,
  icm,
  compressor,
  acm,
  strollo,
  esposito,
  venkatachalam,
  ma,
  krishna,
  suresh,
  am1,
  am2,
  tam1,
  tam2,
  drum,
  mitchell,
  alm,
  drAlm,
  mbm,
  ilm,
  roba,
  tosam,
  loba,
  etm,
  ssm,
  awtmBlock,
  awtm,
  ppam,
  truncated,
  wey,
  tbm,
  bbm,
  r4abm,
  bm04,
  bm07,
  bm11,
  pebm,
  booth8,
  abm,
  pebm8,
  rad,
  cam1,
  cam2,
  cc,
  sma2,
  lm1,
  lm2,
  vlsbm,
  iolb,
].map((definition) => (SIGNED.includes(definition) ? definition : withSignedForms(definition)));
