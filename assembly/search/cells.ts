// What a node can compute (its shape), and the ways in which a library can build that (its forms).

/** The constant 0, and the input bits. */
export const SOURCE: i32 = 0;
export const AND2: i32 = 1;
export const XOR2: i32 = 2;
export const AND3: i32 = 3;
/** a·b + c */
export const AND_OR: i32 = 4;
/** a ? b : c */
export const MUX: i32 = 5;
/** a·b + c·d */
export const AND_AND_OR: i32 = 6;
/** An adder is three nodes: a body, which has the pins and the price, and two taps that read the body. */
export const HALF_ADDER: i32 = 7;
export const FULL_ADDER: i32 = 8;
export const SUM: i32 = 9;
export const CARRY: i32 = 10;

export function pinCount(shape: i32): i32 {
  return <i32>((0x11324333220 >> (4 * <i64>shape)) & 15);
}

export function isAdder(shape: i32): bool {
  return <u32>(shape - HALF_ADDER) < 2;
}

export function isTap(shape: i32): bool {
  return shape >= SUM;
}

/**
 * A cell, with the pins and outputs that it has inverted. AND2 has the forms NAND(a, b) and NOR(a', b'), among others.
 * Prices are in NANDs. An output follows a pin by that pin's delay, its own, and its slope times its load.
 */
@unmanaged
export class Form {
  readonly shape: i32 = 0;
  /** A bit for each pin. */
  readonly invertedPins: i32 = 0;
  /** A bit for each output: an adder's are the sum, then the carry. */
  readonly invertedOutputs: i32 = 0;
  readonly fixedPrice: f32 = 0;
  /** For each change of an output, and of a pin, where power counts. */
  readonly outputPrice: f32 = 0;
  readonly pinPrice: f32 = 0;
  readonly load0: f32 = 0;
  readonly load1: f32 = 0;
  readonly load2: f32 = 0;
  readonly load3: f32 = 0;
  readonly pinDelay0: f32 = 0;
  readonly pinDelay1: f32 = 0;
  readonly pinDelay2: f32 = 0;
  readonly pinDelay3: f32 = 0;
  readonly delay0: f32 = 0;
  readonly delay1: f32 = 0;
  readonly slope0: f32 = 0;
  readonly slope1: f32 = 0;

  load(pin: i32): f32 {
    return load<f32>(changetype<usize>(this) + 4 * pin, offsetof<Form>("load0"));
  }

  pinDelay(pin: i32): f32 {
    return load<f32>(changetype<usize>(this) + 4 * pin, offsetof<Form>("pinDelay0"));
  }

  next(): Form {
    return changetype<Form>(changetype<usize>(this) + offsetof<Form>());
  }
}

const FIRST_FORMS = memory.data(4 * (FULL_ADDER + 1));

export let inverter = changetype<Form>(0);

/** `forms` has the inverter first, then the rest by shape, then one of the shape `SUM` to end the list. */
export function useForms(forms: Form): void {
  inverter = forms;
  let form = forms.next();
  for (let shape = AND2; shape <= FULL_ADDER; shape++) {
    while (form.shape < shape) form = form.next();
    store<Form>(FIRST_FORMS + 4 * shape, form);
  }
}

/** A shape's forms follow each other, for as long as they have that shape. */
export function firstForm(shape: i32): Form {
  return load<Form>(FIRST_FORMS + 4 * shape);
}

export function hasForms(shape: i32): bool {
  return firstForm(shape).shape == shape;
}
