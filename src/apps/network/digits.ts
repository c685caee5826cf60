import { InexactError } from "../../support/errors.js";

/** Things to classify: for each, as many bytes as the network has inputs, and its true class. */
export interface Digits {
  readonly pixels: Uint8Array;
  readonly labels: Uint8Array;
  /** What reports call them. */
  readonly name?: string;
}

export const SYNTHETIC_NOTE = "the accuracy is on synthetic digits, which are easier than those of MNIST";

export function checkDigits({ pixels, labels }: Digits, inputs: number, classes: number): void {
  if (!(pixels?.BYTES_PER_ELEMENT === 1 && labels?.length > 0))
    throw new InexactError("option", "digits are { pixels, labels }, each a Uint8Array that is not empty");
  if (pixels.length !== inputs * labels.length)
    throw new InexactError(
      "option",
      `the network takes ${inputs} pixels a digit; got ${pixels.length} pixels for ${labels.length} labels`,
    );
  const odd = labels.findIndex((label) => label >= classes);
  if (odd >= 0)
    throw new InexactError("option", `the network has ${classes} classes, but label ${odd + 1} is ${labels[odd]}`);
}
