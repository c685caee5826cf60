import type { Definition } from "../definition.js";
import { acm } from "./acm.js";
import { array, bam, trum } from "./array.js";
import { rehman, udm } from "./digit-products.js";
import { drum } from "./drum.js";
import { am1, am2, tam1, tam2 } from "./error-recovery.js";
import { esposito } from "./esposito.js";
import { mitchell } from "./mitchell.js";
import { roba } from "./roba.js";
import { sdlc } from "./sdlc.js";
import { venkatachalam } from "./venkatachalam.js";

export const multipliers: readonly Definition[] = [
  array,
  bam,
  trum,
  udm,
  rehman,
  sdlc,
  acm,
  esposito,
  venkatachalam,
  am1,
  am2,
  tam1,
  tam2,
  drum,
  mitchell,
  roba,
];
