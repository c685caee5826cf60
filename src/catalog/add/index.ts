import type { Definition } from "../definition.js";
import { acaa } from "./acaa.js";
import { aca, lu } from "./almost-correct.js";
import { cca } from "./cca.js";
import { ccba } from "./ccba.js";
import { csa } from "./csa.js";
import { cspa } from "./cspa.js";
import { dither } from "./dither.js";
import { esa } from "./esa.js";
import { etai } from "./etai.js";
import { etaii } from "./etaii.js";
import { clac, clag, dabk, rca } from "./exact.js";
import { gcsa } from "./gcsa.js";
import { gda } from "./gda.js";
import { gear } from "./gear.js";
import { loaVariants } from "./loa-variants.js";
import { loa } from "./loa.js";
import { lowcell } from "./lowcell.js";
import { scsa } from "./scsa.js";
import { ara, triple } from "./triplers.js";
import { trua } from "./trua.js";

export const adders: readonly Definition[] = [
  rca,
  clac,
  clag,
  dabk,
  loa,
  ...loaVariants,
  etai,
  trua,
  lowcell,
  dither,
  aca,
  lu,
  esa,
  etaii,
  acaa,
  gear,
  scsa,
  csa,
  cspa,
  cca,
  gcsa,
  gda,
  ccba,
  ara,
  triple,
];
