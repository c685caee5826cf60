import type { Definition } from "../definition.js";
import { exactMac, jiangMac } from "./inner-products.js";
import { jiangFilter } from "./jiang-da.js";
import { dlms, lms } from "./lms.js";

export const filters: readonly Definition[] = [exactMac, jiangMac, lms, dlms, jiangFilter];
