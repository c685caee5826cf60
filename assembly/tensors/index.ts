// The module for applications and networks, whose products come from a table.
export { heapStart } from "../heap";
export { convolveByTable } from "./filter";
export { countActivations, sumProducts, sumProductsSingly } from "./products";
export { requantize } from "./requantize";
export { padRows } from "./rows";
