import { Option } from "commander";
import type { Data } from "../../apps/application.js";

export type DataFlags = Readonly<Partial<Record<keyof Data | "column" | "labels", string>>>;

const DATA_FLAGS: Record<keyof Data, readonly (readonly [flag: string, about: string])[]> = {
  image: [["--image <file>", "a PNG, JPEG, PGM or PPM image"]],
  second: [["--second <file>", "a second image of that size; for change, the same scene at another time"]],
  signal: [
    ["--signal <file>", "a WAV file, or a sheet of samples"],
    ["--column <name>", "its channel or column, by heading or counted from 1"],
  ],
  kernel: [["--kernel <file>", 'weights, or the taps of a filter or plant: a sheet, or rows such as "1 2 1; 2 4 2"']],
  digits: [
    ["--digits <file>", "images in an IDX file, such as MNIST's t10k-images-idx3-ubyte.gz"],
    ["--labels <file>", "their labels (default for digits: the file of that name with labels-idx1 for images-idx3)"],
  ],
  weights: [["--weights <file>", "another network, as JSON"]],
};

export const DATA_KINDS = Object.keys(DATA_FLAGS) as (keyof Data)[];

export const dataFlags = (kinds: readonly (keyof Data)[] = DATA_KINDS): Option[] =>
  kinds.flatMap((kind) => DATA_FLAGS[kind].map(([flag, about]) => new Option(flag, about)));
