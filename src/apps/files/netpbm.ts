// PGM and PPM, in text (P2, P3) or binary (P5, P6): a few numbers and then the samples, which needs no library.
import { joinBytes } from "../../formats/source.js";
import { channelsOf, checkSize, coloursOf, depthOf, peakOf, samplesOf, type Image } from "../image/image.js";
import { viewOf } from "./bytes.js";

const [LINE_FEED, RETURN, SPACE, HASH, ZERO] = [10, 13, 32, 35, 48];

export function decodeNetpbm(name: string, file: Uint8Array): Image {
  const kind = file[1] - ZERO;
  let at = 2;
  const isDigit = (): boolean => file[at] >= ZERO && file[at] <= ZERO + 9;
  const nextNumber = (): number => {
    for (let isComment = false; at < file.length && (isComment || file[at] <= SPACE || file[at] === HASH); at++)
      isComment = file[at] === HASH || (isComment && file[at] !== LINE_FEED && file[at] !== RETURN);
    if (!isDigit()) throw at < file.length ? new Error(`byte ${at} should start a number`) : new RangeError();
    let value = 0;
    while (isDigit()) value = 10 * value + file[at++] - ZERO;
    return value;
  };
  const [width, height, white] = [nextNumber(), nextNumber(), nextNumber()];
  checkSize(name, width, height);
  if (white < 1 || white > 65535) throw new Error(`its greatest level is ${white}`);
  const data = samplesOf(white > 255 ? 16 : 8, width * height * (kind % 3 === 0 ? 3 : 1));
  // One blank ends the header, but Windows may have made it two.
  if (file[at] === RETURN && file[at + 1] === LINE_FEED && file.length - at - 1 > data.byteLength) at++;
  const binary = viewOf(file.subarray(at + 1));
  const gain = (white > 255 ? 65535 : 255) / white;
  for (let index = 0; index < data.length; index++) {
    const level = kind < 4 ? nextNumber() : white > 255 ? binary.getUint16(2 * index) : binary.getUint8(index);
    if (level > white) throw new Error(`a sample is ${level}, above its greatest level of ${white}`);
    data[index] = Math.round(level * gain);
  }
  return { width, height, data };
}

export function encodeNetpbm(image: Image, colours: 1 | 3): Uint8Array {
  const { width, height, data } = image;
  const [channels, given, bytes] = [channelsOf(image), coloursOf(image), depthOf(image) / 8];
  const samples = new Uint8Array(width * height * colours * bytes);
  for (let pixel = 0, at = 0; pixel < width * height; pixel++) {
    for (let colour = 0; colour < colours; colour++) {
      const level = data[pixel * channels + (colour % given)];
      if (bytes === 2) samples[at++] = level >> 8;
      samples[at++] = level;
    }
  }
  return joinBytes(`P${colours === 1 ? 5 : 6}\n${width} ${height}\n${peakOf(image)}\n`, samples);
}
