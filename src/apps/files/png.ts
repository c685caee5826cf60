// fast-png does the decoding. Left to itself it takes a short file for a black one, inflates without limit, and
// misreads interlaced images of under 8 bits. So the data is measured first, and such depths go pass by pass.
import { decode, encode } from "fast-png";
import { Unzlib, zlibSync } from "fflate";
import { joinBytes } from "../../formats/source.js";
import { sum } from "../../support/arrays.js";
import { channelsOf, checkSize, depthOf, samplesOf, type Image } from "../image/image.js";
import { concatenate, inflateUpTo, startsWith, viewOf } from "./bytes.js";

const SIGNATURE_BYTES = 8;
const CHANNELS_BY_COLOUR_TYPE = [1, 0, 3, 1, 2, 0, 4];
const PALETTE = 3;

/** The first pixel of each pass, and the steps to the next. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Pass {
  readonly width: number;
  readonly height: number;
  /** With the filter byte of each row. */
  readonly bytes: number;
  pixelAt(x: number, y: number): number;
}

export function encodePng(image: Image): Uint8Array {
  const { width, height, data } = image;
  return encode({ width, height, data, depth: depthOf(image), channels: channelsOf(image) });
}

export function decodePng(name: string, file: Uint8Array): Image {
  const header = viewOf(contentsOf(file, "IHDR"));
  const [width, height] = [header.getUint32(0), header.getUint32(4)];
  const [depth, colourType, isInterlaced] = [8, 9, 12].map((at) => header.getUint8(at));
  checkSize(name, width, height);
  const channels = CHANNELS_BY_COLOUR_TYPE[colourType];
  if (![1, 2, 4, 8, 16].includes(depth) || !channels) throw new Error("its header is not valid");
  const passes = passesOf(width, height, depth * channels, isInterlaced > 0);
  const expected = sum(passes.map(({ bytes }) => bytes));
  const rows = inflateUpTo(Unzlib, contentsOf(file, "IDAT"), expected);
  if (rows.length !== expected)
    throw new Error(`it has too ${rows.length < expected ? "few" : "many"} pixels for its size`);

  const samples = depth < 8 ? unpack(rows, passes, depth, width * height) : decode(file, { checkCrc: true }).data;
  const transparency = contentsOf(file, "tRNS");
  if (colourType === PALETTE) return { width, height, data: paint(samples, contentsOf(file, "PLTE"), transparency) };
  const hasKey = channels % 2 === 1 && transparency.length === 2 * channels;
  const data = hasKey ? withAlpha(samples, viewOf(transparency), depth) : samples;
  return { width, height, data: depth < 8 ? data.map((level) => (level * 255) / (2 ** depth - 1)) : data };
}

/** Adds a channel that is 0 where a pixel has the colour `key`, and opaque elsewhere. */
function withAlpha(samples: Image["data"], key: DataView, depth: number): Image["data"] {
  const colours = key.byteLength / 2;
  const data = samplesOf(depth, (samples.length / colours) * (colours + 1));
  for (let from = 0, at = 0; from < samples.length;) {
    let isClear = true;
    for (let colour = 0; colour < colours; colour++, from++) {
      data[at++] = samples[from];
      isClear &&= samples[from] === key.getUint16(2 * colour);
    }
    data[at++] = isClear ? 0 : 2 ** depth - 1;
  }
  return data;
}

/** What the chunks of one type hold, end to end. */
function contentsOf(file: Uint8Array, type: string): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (let at = SIGNATURE_BYTES; !startsWith(file, "IEND", at + 4);) {
    const length = viewOf(file).getUint32(at);
    if (startsWith(file, type, at + 4)) pieces.push(file.subarray(at + 8, at + 8 + length));
    at += 12 + length;
  }
  return concatenate(pieces);
}

function passesOf(fullWidth: number, fullHeight: number, pixelBits: number, isInterlaced: boolean): Pass[] {
  return (isInterlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([left, top, across, down]) => {
    const [width, height] = [Math.ceil((fullWidth - left) / across), Math.ceil((fullHeight - top) / down)];
    const pixelAt = (x: number, y: number): number => (top + y * down) * fullWidth + left + x * across;
    return width > 0 && height > 0
      ? [{ width, height, bytes: height * (1 + Math.ceil((width * pixelBits) / 8)), pixelAt }]
      : [];
  });
}

/** A byte for each pixel of under 8 bits. Filters work on bytes, so a pass decodes as an 8-bit grey image. */
function unpack(rows: Uint8Array, passes: readonly Pass[], depth: number, pixels: number): Uint8Array {
  const samples = new Uint8Array(pixels);
  let start = 0;
  for (const pass of passes) {
    const stride = pass.bytes / pass.height - 1;
    const { data } = decode(greyPng(stride, pass.height, rows.subarray(start, (start += pass.bytes))));
    for (let y = 0; y < pass.height; y++) {
      for (let x = 0, bit = 0; x < pass.width; x++, bit += depth)
        samples[pass.pixelAt(x, y)] = (data[y * stride + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
    }
  }
  return samples;
}

/** A file around filtered rows. Its checksums are left at 0. */
function greyPng(width: number, height: number, rows: Uint8Array): Uint8Array {
  const word = (value: number): Uint8Array => Uint8Array.of(value >> 24, value >> 16, value >> 8, value);
  const chunk = (type: string, content: Uint8Array): Uint8Array =>
    joinBytes(word(content.length), type, content, word(0));
  return joinBytes(
    Uint8Array.of(0x89),
    "PNG\r\n\x1a\n",
    chunk("IHDR", joinBytes(word(width), word(height), Uint8Array.of(8, 0, 0, 0, 0))),
    chunk("IDAT", zlibSync(rows, { level: 0 })),
    chunk("IEND", new Uint8Array()),
  );
}

function paint(indices: ArrayLike<number>, colours: Uint8Array, alphas: Uint8Array): Uint8Array {
  const channels = alphas.length > 0 ? 4 : 3;
  const data = new Uint8Array(indices.length * channels);
  for (let pixel = 0, at = 0; pixel < indices.length; pixel++) {
    const index = indices[pixel];
    if (3 * index >= colours.length) throw new Error("a pixel lies outside its palette");
    for (let colour = 0; colour < 3; colour++) data[at++] = colours[3 * index + colour];
    if (channels === 4) data[at++] = alphas[index] ?? 255;
  }
  return data;
}
