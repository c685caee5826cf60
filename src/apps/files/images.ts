import { bytesOf, checkSource, malformed, type SourceFile } from "../../formats/source.js";
import { checkChoice } from "../../support/checks.js";
import { channelsOf, checkImage, toGrey, type Image } from "../image/image.js";
import { blamingFile, startsWith } from "./bytes.js";
import { decodeNetpbm, encodeNetpbm } from "./netpbm.js";

/** Reads a PNG, JPEG, PGM or PPM file, which is known by its content. Each decoder is loaded when it is first needed. */
export async function decodeImage(file: SourceFile): Promise<Image> {
  checkSource(file);
  const [{ name }, bytes] = [file, bytesOf(file)];
  const named = (kind: string, decode: (name: string, bytes: Uint8Array) => Image): Image => {
    const image = blamingFile(name, kind, () => decode(name, bytes));
    return { ...(isGreyInColour(image) ? toGrey(image) : image), name };
  };
  if (startsWith(bytes, "\x89PNG")) return named("PNG", (await import("./png.js")).decodePng);
  if (startsWith(bytes, "\xff\xd8")) return named("JPEG", (await import("./jpeg.js")).decodeJpeg);
  if (["P2", "P3", "P5", "P6"].some((magic) => startsWith(bytes, magic))) return named("PGM or PPM", decodeNetpbm);
  throw malformed(name, bytes.length === 0 ? "the file is empty" : "this is not a PNG, JPEG, PGM or PPM image");
}

export const IMAGE_FORMATS = ["png", "pgm", "ppm"] as const;

/** An image as a file. PGM makes it grey, and neither PGM nor PPM keeps alpha. */
export async function encodeImage(image: Image, format: (typeof IMAGE_FORMATS)[number] = "png"): Promise<Uint8Array> {
  checkImage(image);
  if (checkChoice("format", format, IMAGE_FORMATS) === "png") return (await import("./png.js")).encodePng(image);
  return format === "pgm" ? encodeNetpbm(toGrey(image), 1) : encodeNetpbm(image, 3);
}

function isGreyInColour(image: Image): boolean {
  return channelsOf(image) === 3 && image.data.every((level, at) => level === image.data[at - (at % 3)]);
}
