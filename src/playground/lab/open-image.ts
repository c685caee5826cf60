import { InexactError } from "inexact";
import type { Image } from "inexact/apps";

/** A larger image would keep the page waiting after each move of a slider. */
const LONGEST_SIDE = 1024;
/** The signatures of PNG, JPEG, PGM and PPM. */
const OUR_FORMATS = /^(\x89PNG|\xff\xd8|P[2356])/;

/**
 * The pixels that the command would read. A canvas would apply colour profiles and premultiply alpha, so the browser
 * decodes only what the command cannot.
 */
export async function openImage(
  file: File,
  isFullSize: boolean,
): Promise<{ image: Image; notes: string[]; isScaled: boolean }> {
  const { decodeImage } = await import("inexact/apps");
  const content = new Uint8Array(await file.arrayBuffer());
  const own = OUR_FORMATS.test(String.fromCharCode(...content.subarray(0, 4)))
    ? await decodeImage({ name: file.name, content }).catch((error: unknown) => {
        if (error instanceof InexactError && error.code === "limit") return undefined;
        throw error;
      })
    : undefined;
  const whole = own ?? (await decodeInBrowser(file));
  const notes = own ? [] : ["your browser decoded this image, as the command cannot"];
  const factor = Math.ceil(Math.max(whole.width, whole.height) / LONGEST_SIDE);
  if (isFullSize || factor === 1) return { image: whole, notes, isScaled: false };
  const image = shrunk(whole, factor);
  notes.push(
    `the image was scaled from ${whole.width}×${whole.height} to ${image.width}×${image.height}, so the figures are not those of the command`,
  );
  return { image, notes, isScaled: true };
}

async function decodeInBrowser(file: File): Promise<Image> {
  const bitmap = await createImageBitmap(file, { colorSpaceConversion: "none" }).catch((cause: unknown) => {
    throw new InexactError("format", `${file.name} is not an image that this browser can read`, { cause });
  });
  const { width, height } = bitmap;
  const canvas = new OffscreenCanvas(width, height).getContext("2d")!;
  canvas.drawImage(bitmap, 0, 0);
  return { name: file.name, width, height, data: canvas.getImageData(0, 0, width, height).data };
}

/** Each pixel is the mean of a square of `factor` by `factor`, cut short at the edges. */
function shrunk({ name, width, height, data }: Image, factor: number): Image {
  const channels = data.length / (width * height);
  const [columns, rows] = [Math.ceil(width / factor), Math.ceil(height / factor)];
  const means = data.slice(0, columns * rows * channels);
  for (let at = 0; at < means.length; at++) {
    const pixel = Math.floor(at / channels);
    const [left, top] = [factor * (pixel % columns), factor * Math.floor(pixel / columns)];
    const [right, bottom] = [Math.min(left + factor, width), Math.min(top + factor, height)];
    let total = 0;
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) total += data[(y * width + x) * channels + (at % channels)];
    means[at] = Math.round(total / ((right - left) * (bottom - top)));
  }
  return { name, width: columns, height: rows, data: means };
}
