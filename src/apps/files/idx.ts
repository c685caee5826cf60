import { isIdx, parseIdxHeader } from "../../formats/idx.js";
import { checkLimit, LIMITS } from "../../formats/limits.js";
import { bytesOf, checkSource, malformed, type SourceFile } from "../../formats/source.js";
import type { Digits } from "../network/digits.js";
import { blamingFile, inflateUpTo, startsWith } from "./bytes.js";

/** Reads a pair of IDX files of unsigned bytes, such as MNIST's. Either may be packed by gzip. */
export async function decodeDigits(images: SourceFile, labels: SourceFile): Promise<Digits> {
  checkSource(images);
  checkSource(labels);
  const [pictures, classes] = [await decodeIdx(images), await decodeIdx(labels)];
  if (pictures.shape.length < 2)
    throw malformed(images.name, "this file has one byte an item, so it holds labels and not images");
  if (classes.shape.length > 1)
    throw malformed(labels.name, "this file has many bytes an item, so it holds images and not labels");
  if (pictures.shape[0] !== classes.shape[0])
    throw malformed(
      labels.name,
      `there are ${classes.shape[0]} labels for the ${pictures.shape[0]} images of ${images.name}`,
    );
  return { pixels: pictures.data, labels: classes.data, name: images.name };
}

async function decodeIdx(file: SourceFile): Promise<{ shape: readonly number[]; data: Uint8Array }> {
  const packed = bytesOf(file);
  const Gunzip = startsWith(packed, "\x1f\x8b") ? (await import("fflate")).Gunzip : undefined;
  return blamingFile(file.name, "IDX", () => {
    const bytes = Gunzip ? inflateUpTo(Gunzip, packed, LIMITS.fileBytes) : packed;
    checkLimit(file.name, bytes.length, LIMITS.fileBytes, "bytes");
    if (!isIdx(bytes) || !startsWith(bytes, "\0\0\x08"))
      throw malformed(file.name, "this is not an IDX file of unsigned bytes");
    const { shape, start } = parseIdxHeader(file.name, bytes);
    const data = bytes.subarray(start);
    if (data.length !== shape.reduce((size, side) => size * side))
      throw malformed(file.name, `its header says ${shape.join("×")} bytes, but it holds ${data.length}`);
    return { shape, data };
  });
}
