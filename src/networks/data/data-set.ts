import { channelsOf, checkImage, coloursOf, peakOf, toGrey, type Image } from "../../apps/image/image.js";
import { quote } from "../../formats/source.js";
import { checkInteger, checkObject, wrongType } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { option, phrase } from "../../support/messages.js";
import { shapeText, sizeOf, type Model, type Shape } from "../onnx/graph.js";

/** The numbers of one input, with the last axis running fastest; or an image, which is laid out as the model wants it. */
export type Sample = ArrayLike<number> | Image;

/** What a network is run on. `readDataSet` gives one that streams from files. */
export interface DataSet {
  /** An array, or anything else that gives the same samples each time that it is iterated. */
  readonly samples: Iterable<Sample> | AsyncIterable<Sample>;
  /** The true class of each sample, from 0. Without them there is no accuracy. */
  readonly labels?: ArrayLike<number>;
  /** By default, the length of `samples` or of `labels`. */
  readonly count?: number;
  /** That of one sample of numbers. By default, the model's. */
  readonly shape?: readonly number[];
  /** What reports call it. */
  readonly name?: string;
}

export interface DataOptions {
  /** Takes only the first so many samples. */
  readonly count?: number;
  /** The model gets (value − `mean`) / `std`. Each is one number, or one for each channel. */
  readonly mean?: number | readonly number[];
  readonly std?: number | readonly number[];
}

const isImage = (sample: Sample): sample is Image => typeof sample === "object" && sample !== null && "width" in sample;
const COLOURS = [1, 3];

/** A data set, fitted to a model. */
export class Feed {
  readonly name: string;
  readonly count: number;
  readonly labels?: Int32Array;
  readonly notes = new Set<string>();
  readonly #samples: DataSet["samples"];
  readonly #isChannelsLast: boolean;
  readonly #means: readonly number[];
  readonly #deviations: readonly number[];

  static async of(model: Model, data: DataSet, options: DataOptions): Promise<Feed> {
    checkObject("the data", "a data set, { samples, labels }", data, "samples");
    if (!(Symbol.iterator in Object(data.samples) || Symbol.asyncIterator in Object(data.samples)))
      throw wrongType("the samples", "an array, or another iterable", data.samples);
    return new Feed(await shapeFor(model, data), data, options);
  }

  private constructor(
    /** Of one sample, as the model takes it. */
    readonly shape: Shape,
    { samples, labels, name = "the data", count = (samples as Sample[]).length ?? labels?.length }: DataSet,
    options: DataOptions,
  ) {
    if (count === 0) throw new InexactError("option", `${name} has no samples`);
    checkInteger("the count of a data set", count, 1, 2 ** 31);
    if (labels && labels.length !== count)
      throw new InexactError(
        "option",
        `there are ${formatInteger(labels.length ?? 0)} labels for the ${formatInteger(count)} samples of ${name}`,
      );
    this.name = name;
    this.count = checkInteger("count", options.count ?? count, 1, count);
    this.labels =
      labels &&
      Int32Array.from({ length: this.count }, (_, at) => checkInteger(`label ${at + 1}`, labels[at], 0, 2 ** 31 - 1));
    this.#samples = samples;
    this.#isChannelsLast = isChannelsLast(shape);
    const channels = shape.length < 2 ? 1 : shape.at(this.#isChannelsLast ? -1 : 0)!;
    this.#means = byChannel("mean", options.mean ?? 0, channels);
    this.#deviations = byChannel("std", options.std ?? 1, channels);
    if (this.#deviations.some((deviation) => deviation <= 0))
      throw new InexactError("option", phrase`${option("std")} must be above 0`);
  }

  /** Batches of `size` samples and then the rest, of those at the rising `indices`. */
  async *batches(indices: Int32Array, size: number): AsyncGenerator<Float32Array, void> {
    const length = sizeOf(this.shape);
    let [index, taken] = [0, 0];
    let batch = new Float32Array(0);
    for await (const sample of this.#samples) {
      if (index++ !== indices[taken]) continue;
      const place = taken % size;
      if (place === 0) batch = new Float32Array(Math.min(size, indices.length - taken) * length);
      this.#write(batch.subarray(place * length, (place + 1) * length), sample, index);
      if (++taken % size === 0 || taken === indices.length) yield batch;
      if (taken === indices.length) return;
    }
    const hint = index === 0 ? ". They are read more than once, which a generator does not allow" : "";
    throw new InexactError(
      "option",
      `${this.name} should have ${formatInteger(this.count)} samples, and gave ${formatInteger(index)}${hint}`,
    );
  }

  #write(out: Float32Array, sample: Sample, number: number): void {
    const subject = `sample ${number} of ${this.name}`;
    if (isImage(sample))
      this.#writeImage(out, checkImage(sample), sample.name === undefined ? subject : quote(sample.name));
    else if (sample?.length === out.length) out.set(sample);
    else
      throw new InexactError(
        "option",
        `${subject} has ${sample?.length ?? "no"} values, and the model takes ${shapeText(this.shape)}`,
      );

    const channels = this.#means.length;
    const [step, run] = this.#isChannelsLast ? [channels, 1] : [1, out.length / channels];
    for (let channel = 0; channel < channels; channel++) {
      const [mean, deviation] = [this.#means[channel], this.#deviations[channel]];
      for (let at = channel * run, left = out.length / channels; left > 0; at += step, left--) {
        if (!Number.isFinite(out[at])) throw new InexactError("option", `${subject} holds ${out[at]}`);
        out[at] = (out[at] - mean) / deviation;
      }
    }
  }

  /** Levels run from 0 to 255, and alpha is left out. */
  #writeImage(out: Float32Array, given: Image, subject: string): void {
    const { width, height } = given;
    const colours = out.length / (width * height);
    const sides = this.#isChannelsLast ? [height, width, colours] : [colours, height, width];
    if (!COLOURS.includes(colours) || !isSameLayout(sides, this.shape))
      throw new InexactError(
        "option",
        `${subject} is ${width} pixels wide and ${height} high, and the model takes ${shapeText(this.shape)}: images are not resized`,
      );
    if (colours < coloursOf(given)) this.notes.add("the model takes grey images, so those in colour were made grey");
    const image = colours < coloursOf(given) ? toGrey(given) : given;
    const [channels, isGrey, gain, pixels] = [
      channelsOf(image),
      coloursOf(image) === 1,
      255 / peakOf(image),
      width * height,
    ];
    for (let colour = 0; colour < colours; colour++) {
      for (let pixel = 0; pixel < pixels; pixel++)
        out[this.#isChannelsLast ? pixel * colours + colour : colour * pixels + pixel] =
          gain * image.data[pixel * channels + (isGrey ? 0 : colour)];
    }
  }
}

/** As in a model from TensorFlow: 32×32×3, where one from PyTorch takes 3×32×32. */
const isChannelsLast = (shape: readonly (number | undefined)[]): boolean =>
  shape.length === 3 && COLOURS.includes(shape[2]!) && !COLOURS.includes(shape[0]!);

/** Axes of length 1 change nothing, and a flat list may stand for any shape of its size. */
function isSameLayout(left: Shape, right: Shape): boolean {
  const [longLeft, longRight] = [left, right].map((shape) => shape.filter((length) => length !== 1));
  const isFlat = left.length === 1 || right.length === 1;
  return isFlat ? sizeOf(left) === sizeOf(right) : longLeft.join() === longRight.join();
}

/** The model's shape for one sample. Where it leaves a length open, the data gives it. */
async function shapeFor({ name, graph }: Model, data: DataSet): Promise<Shape> {
  const wanted = graph.input.shape?.slice(1);
  const isFixed = wanted?.every((length) => length !== undefined);
  const given = data.shape ?? (isFixed ? wanted : await shapeOfFirstImage(data, wanted));
  if (!given)
    throw new InexactError(
      "option",
      `${name} takes samples of more than one shape, so the data set must give its shape`,
    );
  const offset = given.length - (wanted?.length ?? 0);
  const shape = wanted?.map((length, axis) => length ?? given[axis + offset] ?? 1) ?? given;
  if (isSameLayout(given, shape)) return shape;
  const isTransposed = given.toSorted().join() === shape.toSorted().join();
  const problem = `${name} takes samples of ${shapeText(wanted!)}, and those of ${data.name ?? "the data"} are ${shapeText(given)}`;
  throw new InexactError("option", problem, {
    advice: isTransposed ? ["put their axes in the model's order, as numpy.transpose does"] : [],
  });
}

async function shapeOfFirstImage(
  { samples }: DataSet,
  wanted: readonly (number | undefined)[] = [],
): Promise<Shape | undefined> {
  for await (const sample of samples) {
    if (!isImage(sample)) return undefined;
    const { height, width } = sample;
    return isChannelsLast(wanted) ? [height, width, wanted[2]!] : [wanted[0] ?? coloursOf(sample), height, width];
  }
  return undefined;
}

function byChannel(name: string, given: number | readonly number[], channels: number): number[] {
  const values = [given].flat();
  if (!values.every(Number.isFinite) || (values.length !== 1 && values.length !== channels)) {
    const wanted = channels === 1 ? "one number" : `one number, or one for each of the ${channels} channels`;
    throw new InexactError("option", phrase`${option(name)} must be ${wanted}; got ${values.join(", ")}`);
  }
  return Array.from({ length: channels }, (_, channel) => values[channel] ?? values[0]);
}
