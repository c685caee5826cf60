import type { Pair } from "./arithmetic/unit.js";
import type { Role, Workbench } from "./arithmetic/workbench.js";
import type { Image } from "./image/image.js";
import type { Digits } from "./network/digits.js";
import type { Network } from "./network/model.js";
import type { Setting, SettingValue } from "./settings.js";
import type { Signal } from "./signal/signal.js";

/** A user's own data. Without it, a built-in sample serves. */
export interface Data {
  readonly image?: Image;
  /** The image to multiply or blend with, or the later frame for change detection. */
  readonly second?: Image;
  readonly signal?: Signal;
  /** The rows of a convolution kernel, or a filter's taps. */
  readonly kernel?: readonly (readonly number[])[];
  readonly digits?: Digits;
  readonly weights?: Network;
}

/** Every measure of quality: its name for people, its unit, and where its best values lie. */
export const MEASURES = {
  psnr: { label: "PSNR", unit: "dB", prefer: "high" },
  ssim: { label: "SSIM", unit: "", prefer: "high" },
  mse: { label: "MSE", unit: "", prefer: "low" },
  snr: { label: "SNR", unit: "dB", prefer: "high" },
  inputSnr: { label: "SNR of the input", unit: "dB", prefer: "high" },
  stopBand: { label: "stop-band attenuation", unit: "dB", prefer: "high" },
  steadyMse: { label: "steady-state MSE", unit: "dB", prefer: "low" },
  misalignment: { label: "misalignment", unit: "dB", prefer: "low" },
  slip: { label: "RMS retinal slip", unit: "", prefer: "low" },
  bias: { label: "mean error", unit: "LSB", prefer: "zero" },
  deviation: { label: "standard deviation", unit: "LSB", prefer: "low" },
  within: { label: "within the tolerance", unit: "%", prefer: "high" },
  accuracy: { label: "accuracy", unit: "%", prefer: "high" },
  agreement: { label: "same answer as exact", unit: "%", prefer: "high" },
} as const;

/** A perfect result would be infinite in dB, which no axis can show, so it ranks as this. */
export const MOST_DECIBELS = 200;

/** The name of a measure of an application's quality. */
export type Measure = keyof typeof MEASURES;

/** Shares are fractions. A ratio in dB is `Infinity` where there is no error at all. */
export type Quality = Readonly<Partial<Record<Measure, number>>>;

/** Curves over one axis. */
export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly x: Float64Array;
  readonly curves: Readonly<Record<string, Float64Array>>;
}

/** What an application made, in the approximate run and in the exact one. */
export interface Outputs {
  readonly images?: Pair<Image>;
  readonly signals?: Pair<Signal>;
  /** The class given to each digit. */
  readonly classes?: Pair<Uint8Array>;
  readonly plots?: readonly Plot[];
}

export interface Outcome extends Outputs {
  /** What was processed, in words. */
  readonly input: string;
  /** The values that were used, defaults included. */
  readonly settings: Readonly<Record<string, SettingValue>>;
  readonly quality: Quality;
  /** The exact run's own quality, where both runs are measured against something else. */
  readonly exact?: Quality;
}

export interface Application<Values = Record<string, SettingValue>> {
  readonly name: string;
  readonly title: string;
  readonly citation?: string;
  readonly roles: readonly Role[];
  readonly data: readonly (keyof Data)[];
  readonly outputs: readonly (keyof Outputs)[];
  /** The first is the one to rank circuits by. */
  readonly measures: readonly Measure[];
  readonly settings: { readonly [Name in keyof Values]: Setting<Values[Name]> };
  /** @internal */
  run(bench: Workbench, data: Data, settings: Partial<Values>): Outcome | Promise<Outcome>;
}

/** Gives `run` the types of the declared settings. */
export function application<Values extends Record<string, SettingValue>>(definition: Application<Values>): Application {
  return definition;
}
