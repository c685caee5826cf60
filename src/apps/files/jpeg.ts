import jpeg from "jpeg-js";
import { checkSize, type Image } from "../image/image.js";
import { startsWith, viewOf } from "./bytes.js";

const [EXIF, ADOBE, START_OF_SCAN, FILL] = [0xe1, 0xee, 0xda, 0xff];
const ORIENTATION_TAG = 0x112;

export function decodeJpeg(name: string, file: Uint8Array): Image {
  let orientation = 1;
  // Colours are YCbCr, unless Adobe's segment or the components' names say that they are stored as they are.
  let isUntransformed = false;
  for (const { marker, content } of headerSegments(file)) {
    const isFrame = marker >= 0xc0 && marker <= 0xc2;
    if (isFrame) checkSize(name, viewOf(content).getUint16(3), viewOf(content).getUint16(1));
    if (marker === EXIF && startsWith(content, "Exif")) orientation = orientationOf(content.subarray(6));
    if (marker === ADOBE && startsWith(content, "Adobe")) isUntransformed = content[11] === 0;
    if (isFrame) isUntransformed ||= String.fromCharCode(content[6], content[9], content[12]) === "RGB";
  }
  const options = {
    useTArray: true,
    formatAsRGBA: false,
    ...(isUntransformed && { colorTransform: false }),
    tolerantDecoding: true,
    maxResolutionInMP: 17,
    maxMemoryUsageInMB: 1024,
  } as const;
  const { width, height, data } = jpeg.decode(file, options);
  checkSize(name, width, height);
  return upright({ width, height, data }, orientation);
}

function* headerSegments(file: Uint8Array): Generator<{ marker: number; content: Uint8Array }> {
  for (let at = 2; file[at] === 0xff && file[at + 1] !== START_OF_SCAN;) {
    // Any number of fill bytes may stand before a marker, and a few markers have no segment.
    const marker = file[at + 1];
    if (marker === FILL || marker <= 0x01 || (marker >= 0xd0 && marker <= 0xd8)) {
      at += marker === FILL ? 1 : 2;
      continue;
    }
    const end = at + 2 + viewOf(file).getUint16(at + 2);
    yield { marker, content: file.subarray(at + 4, end) };
    at = end;
  }
}

/** How a camera was held, from the first directory of its TIFF block. A damaged block says nothing. */
function orientationOf(tiff: Uint8Array): number {
  const [view, isLittleEndian] = [viewOf(tiff), startsWith(tiff, "II")];
  const short = (at: number): number => (at + 2 <= tiff.length ? view.getUint16(at, isLittleEndian) : 0);
  const directory = tiff.length < 8 ? 0 : view.getUint32(4, isLittleEndian);
  for (let entry = 0, at = directory + 2; entry < short(directory); entry++, at += 12)
    if (short(at) === ORIENTATION_TAG) return short(at + 8);
  return 1;
}

function upright(image: Image, orientation: number): Image {
  if (orientation < 2 || orientation > 8) return image;
  const isTurned = orientation > 4;
  const [flipsX, flipsY] = [
    [2, 3, 7, 8],
    [3, 4, 6, 7],
  ].map((codes) => codes.includes(orientation));
  const [width, height] = isTurned ? [image.height, image.width] : [image.width, image.height];
  const data = new Uint8Array(image.data.length);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const column = isTurned ? y : x;
      const row = isTurned ? x : y;
      const from =
        3 * ((flipsY ? image.height - 1 - row : row) * image.width + (flipsX ? image.width - 1 - column : column));
      for (let channel = 0; channel < 3; channel++) data[at++] = image.data[from + channel];
    }
  }
  return { width, height, data };
}
