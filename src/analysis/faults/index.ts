export { protect, type Protection } from "../../blocks/protection.js";
export { faults, type FaultOptions } from "./faults.js";
export type { Damage, FaultReport, HarmfulFault, SiteFigures } from "./report.js";
