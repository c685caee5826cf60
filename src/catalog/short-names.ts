// What a paper's table calls a design.
import { capitalised } from "../support/format.js";
import { isCellFile } from "./cell/cell-file.js";

/** Names that are neither an acronym of the id nor, for a cell, its author. */
const NAMES: Readonly<Record<string, string | undefined>> = {
  "awtm-block": "AWTM block",
  "baugh-wooley": "Baugh-Wooley",
  booth8: "Booth-8",
  esposito4: "Esposito",
  etai: "ETA-I",
  etaii: "ETA-II",
  "guo-m2-4": "Guo",
  "ha-lee": "Ha-Lee",
  "jiang-da": "Jiang DA",
  lin42: "Lin",
  lowcell: "Low-cell adder",
  venkatachalam4: "Venkatachalam",
  ...Object.fromEntries(
    ["CCBA", "Cc", "GeAr", "LoBA", "RoBA", "TruA", "TruM"].map((name) => [name.toLowerCase(), name]),
  ),
};

/** Ids that are words or authors' names. */
const WORDS =
  /^(array|dadda|dither|esposito|exact|krishna|lu|ma|merged|mitchell|ramkumar|rehman|strollo|suresh|tree|triple|truncated|venkatachalam|wallace|wey)\d*$/;

/** A file's name without its folder and its extension. */
export const stemOf = (path: string): string => path.replace(/^.*[\\/]/, "").replace(/(?<=.)\.\w+$/, "");

export function shortNameOf(id: string): string {
  const [group, name] = id.split("/");
  if (group === "cell") return cellName(name);
  return NAMES[name] ?? (WORDS.test(name) ? capitalised(name) : name.toUpperCase());
}

/** For the value of a parameter that takes a cell. */
export function cellName(text: string): string {
  if (isCellFile(text)) return text.includes("#") ? text.replace(/^.*#/, "") : stemOf(text);
  const name = text.replace(/^cell\//, "");
  return NAMES[name] ?? capitalised(name).replace(/(?<=^Ma-)[hml]\d/, (grade) => grade.toUpperCase());
}
