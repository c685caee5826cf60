import type { Definition } from "../definition.js";

export const multipliers: readonly Definition[] = [];
