export type { Builder, SumAndCarry } from "../circuit/builder.js";
export { buildCircuit, instantiate, type CircuitShape, type Generator, type OperandShape } from "../circuit/circuit.js";
export type { Bus, Wire } from "../circuit/netlist.js";
export { clearLow, muxBus, resize, shiftUp } from "./bus.js";
export { rippleAdder, type Adder } from "./ripple.js";
export { brentKungAdder, chainedAdder, dataAwareAdder, koggeStoneAdder, lookaheadAdder } from "./adders.js";
