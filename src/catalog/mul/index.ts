import type { Definition } from "../definition.js";
import { acm } from "./acm.js";
import { array, bam, trum } from "./array.js";
import { compressor } from "./compressor.js";
import { rehman, udm } from "./digit-products.js";
import { drum } from "./drum.js";
import { am1, am2, tam1, tam2 } from "./error-recovery.js";
import { esposito } from "./esposito.js";
import { baughWooley, dadda, rcw, wallace } from "./exact-trees.js";
import { icm } from "./icm.js";
import { krishna } from "./krishna.js";
import { ma } from "./ma.js";
import { mitchell } from "./mitchell.js";
import { ramkumar } from "./ramkumar.js";
import { roba } from "./roba.js";
import { sdlc } from "./sdlc.js";
import { suresh } from "./suresh.js";
import { venkatachalam } from "./venkatachalam.js";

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
  roba,
];
