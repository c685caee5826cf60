import { exactCompressor, type Cell } from "../../blocks/cell.js";
import { AKBARI_COMPRESSORS } from "./akbari.js";
import { espositoCompressor } from "./esposito.js";
import { haLee, muxCompressor, vls42 } from "./ghabeli.js";
import { atMostTwo } from "./guo.js";
import { KONG_COMPRESSORS } from "./kong.js";
import { lin42 } from "./lin.js";
import { MA_COMPRESSORS, maExact53 } from "./ma.js";
import { ahmadinejad, sabetzadeh } from "./moaiyeri.js";
import { momeni1, momeni2 } from "./momeni.js";
import { strollo2 } from "./strollo.js";
import { venkatachalam4 } from "./venkatachalam.js";
import { YANG_COMPRESSORS } from "./yang.js";

const APPROXIMATE = [
  momeni2,
  momeni1,
  lin42,
  ...YANG_COMPRESSORS,
  ...AKBARI_COMPRESSORS,
  venkatachalam4,
  haLee(false),
  espositoCompressor(4),
  ahmadinejad,
  sabetzadeh,
  strollo2,
  ...KONG_COMPRESSORS,
  atMostTwo(4),
  ...Object.values(MA_COMPRESSORS),
];

/** Every 4:2 compressor of the catalogue, by the name that a tree's spec gives it. */
export const COMPRESSORS: Readonly<Record<string, Cell>> = Object.fromEntries(
  [...APPROXIMATE, exactCompressor, muxCompressor, vls42, maExact53].map((cell) => [cell.name, cell]),
);

/** The compressors whose entry in the catalogue has parameters, and so another name: the cell at its defaults first. */
export const COMPRESSOR_FAMILIES: Readonly<Record<string, readonly string[]>> = {
  esposito: ["esposito4"],
  venkatachalam: ["venkatachalam4"],
  "guo-m2": ["guo-m2-4"],
  kong: KONG_COMPRESSORS.map(({ name }) => name),
};
