export { decodeFloat, encodeFloat, type FloatFormat } from "../../circuit/float-format.js";
export { analyzeFloat, type FloatErrors, type FloatOptions, type FloatReport } from "./analyze-float.js";
