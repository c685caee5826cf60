export type { Builder, RegisterWord, SumAndCarry } from "../circuit/builder.js";
export {
  buildCircuit,
  instantiate,
  instantiateClocked,
  type CircuitShape,
  type CircuitGenerator,
  type OperandShape,
} from "../circuit/circuit.js";
export { mutate } from "../circuit/mutate.js";
export type { Bus, Wire } from "../circuit/netlist.js";
export { clearLow, muxBus, resize, shiftUp } from "./bus.js";
export { rippleAdder, subtractWords, type Adder } from "./ripple.js";
export { brentKungAdder, chainedAdder, koggeStoneAdder, lookaheadAdder } from "./adders.js";
export { cellCircuit, cellOf, exactCompressor, fullAdder, halfAdder, orCell, type Cell } from "./cell.js";
export type { Column, Slots } from "./column.js";
export {
  compressorTree,
  dadda,
  placeAdders,
  reducedWallace,
  type CellPlace,
  type CompressorTreeOptions,
} from "./column-reductions.js";
export { multiplyWords, sumWords } from "./exact-sums.js";
export { BitMatrix, type ColumnRule, type Reduction } from "./matrix.js";
export { andProducts, baughWooleyProducts } from "./partial-products.js";
export { array, wallace } from "./row-reductions.js";
export { tableCell, type TruthTable } from "./table-cell.js";
export { boothMatrix, boothProducts, boothRows, type BoothOptions, type BoothRow } from "./booth.js";
export { leadingOne, priorityEncoder } from "./leading-one.js";
export { shiftLeft, shiftRight } from "./shifters.js";
export { signedMultiplier, type SignedForm } from "./signed-forms.js";
export { dotDiagram } from "./dot-diagram.js";
export { withoutRegisters } from "../circuit/hardware.js";
