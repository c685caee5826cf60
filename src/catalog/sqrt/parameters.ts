import { integer } from "../parameters.js";

export const width = integer("bits of the radicand", { min: 2, max: 128, step: 2, default: 16 });
