import type { Definition } from "../definition.js";
import { loa } from "./loa.js";

export const adders: readonly Definition[] = [loa];
