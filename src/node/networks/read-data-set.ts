import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { listOf, malformed } from "../../formats/source.js";
import type { DataSet } from "../../networks/data/data-set.js";
import { shapeText } from "../../networks/onnx/graph.js";
import { checkOptionNames, checkText } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { fileError, readSource } from "../files.js";
import { openArray } from "./array-file.js";

export interface DataSetOptions {
  /** A .npy or an IDX file with the class of each sample, or with a one-hot row for each. */
  readonly labels?: string;
  /** Hears how the subfolders became classes, and which files were left out. */
  readonly onNote?: (note: string) => void;
}

const IMAGE_NAME = /\.(png|jpe?g|p[gp]m)$/i;
/** What file managers and archivers leave behind. */
const CLUTTER = /^(\..*|__MACOSX|thumbs\.db|desktop\.ini)$/i;

/**
 * Opens samples in a .npy or an IDX file, or a folder of images with a subfolder for each class. They are streamed.
 *
 * @example
 * const data = await readDataSet("t10k-images-idx3-ubyte.gz", { labels: "t10k-labels-idx1-ubyte.gz" });
 */
export async function readDataSet(path: string, options: DataSetOptions = {}): Promise<DataSet> {
  checkText("the path of a data set", path);
  checkOptionNames(options, ["labels", "onNote"]);
  const { labels, onNote = () => {} } = options;
  if (labels !== undefined) checkText("labels", labels);
  if (isFolder(path)) {
    if (labels === undefined) return readFolder(path, onNote);
    throw new InexactError(
      "option",
      phrase`the subfolders of ${path} give its labels, so it takes no ${option("labels")}`,
    );
  }
  const samples = await openArray(path);
  return {
    name: path,
    count: samples.rows,
    shape: samples.shape,
    samples,
    labels: labels === undefined ? undefined : await readLabels(labels),
  };
}

async function readLabels(path: string): Promise<number[]> {
  const file = await openArray(path);
  const labels: number[] = [];
  for await (const row of file) {
    const isOneHot =
      row.indexOf(1) >= 0 && row.indexOf(1) === row.lastIndexOf(1) && row.every((value) => value === 0 || value === 1);
    const label = row.length === 1 ? row[0] : row.indexOf(1);
    if (row.length > 1 && (file.shape.length > 1 || !isOneHot))
      throw malformed(
        path,
        `labels are one class for each sample, or one-hot rows, and this file has ${shapeText(file.shape)} other values for each`,
      );
    if (!Number.isInteger(label) || label < 0)
      throw malformed(path, `label ${labels.length + 1} is ${label}, and a class is a whole number from 0`);
    labels.push(label);
  }
  return labels;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (cause) {
    throw fileError("read", path, cause);
  }
}

/** In the order of their characters' codes, as torchvision and Keras have it. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !CLUTTER.test(name))
      .sort();
  } catch (cause) {
    throw fileError("read", folder, cause);
  }
}

function readFolder(path: string, onNote: (note: string) => void): DataSet {
  const entries = namesIn(path);
  const classes = entries.filter((name) => isFolder(join(path, name)));
  const others = entries.filter((name) => !classes.includes(name));
  const isNumbered = classes.every((name) => /^\d+$/.test(name));
  if (isNumbered) classes.sort((x, y) => Number(x) - Number(y));
  const images = classes.flatMap((name, index) => {
    const files = namesIn(join(path, name));
    for (const file of files) if (!IMAGE_NAME.test(file)) others.push(join(name, file));
    return files
      .filter((file) => IMAGE_NAME.test(file))
      .map((file) => ({ path: join(path, name, file), label: isNumbered ? Number(name) : index }));
  });
  if (images.length === 0)
    throw new InexactError(
      "file",
      `the folder ${path} must have a subfolder for each class, with PNG, JPEG, PGM or PPM images in it`,
      { file: path },
    );
  if (!isNumbered) onNote(`the classes, from 0, are ${listOf(classes)}`);
  if (others.length > 0) onNote(`left out, as they are not PNG, JPEG, PGM or PPM images of a class: ${listOf(others)}`);
  const samples = {
    async *[Symbol.asyncIterator]() {
      const { decodeImage } = await import("../../apps/files/images.js");
      for (const image of images) yield await decodeImage(readSource(image.path));
    },
  };
  return { name: path, samples, labels: images.map(({ label }) => label) };
}
