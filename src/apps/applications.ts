import { checkText } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Application } from "./application.js";
import { blur } from "./image/blur.js";
import { change } from "./image/change.js";
import { compression } from "./image/compression.js";
import { dct } from "./image/dct.js";
import { geometricMean } from "./image/geometric-mean.js";
import { laplacian } from "./image/laplacian.js";
import { reconstruct } from "./image/reconstruct.js";
import { sharpen } from "./image/sharpen.js";
import { sobel } from "./image/sobel.js";
import { blend, multiply } from "./image/two-images.js";
import { convolution } from "./image/user-kernel.js";
import { classify } from "./network/classify.js";
import { adaptive } from "./signal/adaptive.js";
import { eyeReflex } from "./signal/eye-reflex.js";
import { fir } from "./signal/fir.js";
import { innerProduct } from "./signal/inner-product.js";
import { lms } from "./signal/lms.js";

const APPLICATIONS: readonly Application[] = [
  sharpen,
  blur,
  laplacian,
  sobel,
  geometricMean,
  dct,
  change,
  reconstruct,
  convolution,
  multiply,
  blend,
  compression,
  fir,
  lms,
  innerProduct,
  adaptive,
  eyeReflex,
  classify,
];

/** What an application takes and gives. */
export type ApplicationEntry = Omit<Application, "run">;

/** Every application that `apply` can run. */
export const applications = (): ApplicationEntry[] => [...APPLICATIONS];

export function findApplication(name: string): Application {
  checkText("the application", name);
  const found = APPLICATIONS.find((candidate) => candidate.name === name);
  if (found) return found;
  const names = APPLICATIONS.map((candidate) => candidate.name);
  throw new InexactError(
    "option",
    `there is no application "${name}"${didYouMean(name, names) || `; there are ${names.join(", ")}`}`,
  );
}
