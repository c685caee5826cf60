/** A running adaptive filter on integer words, from reset. In each cycle, `output` comes before `adapt`. */
export interface AdaptiveFilter {
  /** Absent for a netlist that is run as it is, whose registers have no known meaning. */
  readonly weights?: Float64Array;
  output(x: number): number;
  adapt(d: number): void;
}

/** Moves a delay line on by one sample. */
export function shiftIn(line: Float64Array, sample: number): void {
  line.copyWithin(1, 0)[0] = sample;
}
