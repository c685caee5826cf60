import { InexactError, type Circuit } from "inexact";
import type { ApplicationReport, Image } from "inexact/apps";
import type { Context } from "./protocol.js";

export interface ImageTrial {
  /** The applications that have a use for this kind of circuit. */
  readonly choices: readonly { readonly name: string; readonly title: string }[];
  readonly result?: {
    readonly report: ApplicationReport;
    readonly pictures: Readonly<Record<"input" | "exact" | "approximate", Blob>>;
  };
}

interface Trial {
  readonly circuit: Circuit;
  readonly app: string;
  readonly file?: File;
}

const LONGEST_SIDE = 1024;

/** Runs the application `app`, or else the first that takes the circuit. */
export async function tryOnImage({ circuit, app, file }: Trial, { show }: Context<ImageTrial>): Promise<ImageTrial> {
  const { applications, apply, encodeImage, sampleImage } = await import("inexact/apps");
  const role = circuit.operation?.kind;
  const choices = applications()
    .filter(
      ({ roles, data }) => roles.some((name) => name === role) && data.includes("image") && !data.includes("kernel"),
    )
    .map(({ name, title }) => ({ name, title }));
  if (choices.length === 0) return { choices };

  const chosen = choices.filter(({ name }) => name === app);
  const failures: unknown[] = [];
  const png = async (image: Image): Promise<Blob> =>
    new Blob([(await encodeImage(image)) as BlobPart], { type: "image/png" });
  const image = await (file ? decode(file) : sampleImage()).catch((error: unknown) => void failures.push(error));
  for (const { name } of !image ? [] : chosen.length > 0 ? chosen : choices) {
    try {
      const { report, images } = await apply(name, { [role!]: circuit, image, savings: false });
      const [input, exact, approximate] = await Promise.all([image!, images!.exact, images!.approximate].map(png));
      return { choices, result: { report, pictures: { input, exact, approximate } } };
    } catch (error) {
      failures.push(error);
    }
  }
  show({ choices });
  throw failures[0];
}

/** The browser's decoders are quick, know more formats than ours, and can scale a photograph down. */
async function decode(file: File): Promise<Image> {
  const { name } = file;
  if (/\.p[gp]m$/i.test(name)) {
    const { decodeImage } = await import("inexact/apps");
    return decodeImage({ name, content: new Uint8Array(await file.arrayBuffer()) });
  }
  const bitmap = await createImageBitmap(file).catch((cause: unknown) => {
    throw new InexactError("format", `${name} is not an image that this browser can read`, { cause });
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.max(1, Math.round(scale * side)));
  const canvas = new OffscreenCanvas(width, height).getContext("2d")!;
  canvas.imageSmoothingQuality = "high";
  canvas.drawImage(bitmap, 0, 0, width, height);
  return { name, width, height, data: canvas.getImageData(0, 0, width, height).data };
}
