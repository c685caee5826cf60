import { InexactError, type Circuit } from "inexact";
import type { ApplicationReport, Image } from "inexact/apps";
import { messageOf } from "../fields.js";
import { openImage } from "./open-image.js";
import type { Context } from "./protocol.js";

interface Offer {
  /** The applications that can run on this circuit. */
  readonly choices: readonly { readonly name: string; readonly title: string }[];
  /** If some take its operation and none its shape, what the first of them needs. */
  readonly misfit?: string;
}

export interface ImageTrial extends Offer {
  readonly result?: {
    readonly report: ApplicationReport;
    readonly pictures: Readonly<Record<"input" | "exact" | "approximate", Blob>>;
    readonly notes: readonly string[];
    readonly isScaled: boolean;
  };
}

interface Trial {
  readonly circuit: Circuit;
  readonly app: string;
  readonly file?: File;
  readonly isFullSize: boolean;
}

/** Runs the application `app`, or else the first that takes the circuit. */
export async function tryOnImage(
  { circuit, app, file, isFullSize }: Trial,
  { show }: Context<ImageTrial>,
): Promise<ImageTrial> {
  const { apply, encodeImage, sampleImage } = await import("inexact/apps");
  const offer = await offerFor(circuit);
  const chosen = offer.choices.find(({ name }) => name === app) ?? offer.choices.at(0);
  if (!chosen) return offer;
  try {
    // Some applications treat their own sample specially, so it is theirs to fetch, as it is for the command.
    const { image, notes = [], isScaled = false } = file ? await openImage(file, isFullSize) : {};
    const { report, images } = await apply(chosen.name, { [circuit.operation!.kind]: circuit, image, savings: false });
    const png = async (image: Image): Promise<Blob> =>
      new Blob([(await encodeImage(image)) as BlobPart], { type: "image/png" });
    const [input, exact, approximate] = await Promise.all(
      [image ?? (await sampleImage()), images!.exact, images!.approximate].map(png),
    );
    return { ...offer, result: { report, pictures: { input, exact, approximate }, notes, isScaled } };
  } catch (error) {
    show(offer);
    throw error;
  }
}

const SWATCH: Image = { width: 16, height: 16, data: Uint8Array.from({ length: 256 }, (_, level) => level) };
const offers = new Map<string, Offer>();

/** What an application needs depends on its settings, so the sure way to know is to run it on a few pixels. */
async function offerFor(circuit: Circuit): Promise<Offer> {
  const { applications, apply } = await import("inexact/apps");
  const { operation, inputs, hardware } = circuit;
  const key = JSON.stringify([
    operation,
    hardware?.hasMemory,
    inputs.map(({ wires, signed }) => [wires.length, signed]),
  ]);
  if (offers.has(key)) return offers.get(key)!;
  const [choices, misfits] = [[] as Offer["choices"][number][], [] as string[]];
  for (const { name, title, roles, data } of applications()) {
    const role = roles.find((role) => role === operation?.kind);
    if (!role || !data.includes("image") || data.includes("kernel")) continue;
    try {
      await apply(name, { [role]: circuit, image: SWATCH, savings: false });
      choices.push({ name, title });
    } catch (error) {
      if (!(error instanceof InexactError)) throw error;
      misfits.push(messageOf(error));
    }
  }
  // The reason names this circuit, so it does not serve the next.
  if (choices.length === 0) return { choices, misfit: misfits[0] };
  offers.set(key, { choices });
  return { choices };
}
