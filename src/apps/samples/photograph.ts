import { fromBase64 } from "../../support/encodings.js";
import { decodeImage } from "../files/images.js";
import { channelsOf, copyOf, samplesOf, depthOf, type Image } from "../image/image.js";

/** The photograph that serves when no image is given: 512×512, grey. It is by Lav Varshney, under CC0. */
export async function sampleImage(): Promise<Image> {
  const { default: camera } = await import("#embedded/camera");
  return decodeImage({ name: '"Camera" by Lav Varshney, CC0', content: fromBase64(camera) });
}

/** A grey image at half its size. */
export function halved(image: Image): Image {
  const [width, height] = [image.width >> 1, image.height >> 1];
  const data = samplesOf(depthOf(image), width * height).map((_, pixel) => {
    const at = 2 * (Math.floor(pixel / width) * image.width + (pixel % width));
    return Math.round(
      (image.data[at] + image.data[at + 1] + image.data[at + image.width] + image.data[at + image.width + 1]) / 4,
    );
  });
  return { width, height, data, name: image.name };
}

/** An image turned by half a circle. */
export function turned(image: Image): Image {
  const [{ width, height, data }, channels] = [copyOf(image), channelsOf(image)];
  const last = data.length - channels;
  return { width, height, data: data.map((_, at) => data[last - at + 2 * (at % channels)]) };
}

/** A grey scene a moment later: the light is dimmer, and what is in its middle has moved to the right. */
export function laterFrame(image: Image): Image {
  const { width, height, data } = copyOf(image);
  const step = Math.ceil(width / 32);
  for (let y = height >> 3; y < height - (height >> 2); y++)
    data.copyWithin(y * width + (width >> 2) + step, y * width + (width >> 2), (y + 1) * width - (width >> 2) - step);
  return { width, height, data: data.map((level) => Math.round(0.9 * level)) };
}
