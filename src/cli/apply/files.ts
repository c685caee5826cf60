// The files that `apply` writes.
import { Option } from "commander";
import type { ApplicationEntry } from "../../apps/applications.js";
import type { ApplicationResult, Recording } from "../../apps/apply.js";
import { concatenate } from "../../apps/files/bytes.js";
import { encodeSignal, SIGNAL_FORMATS } from "../../apps/files/decode.js";
import { encodeImage, IMAGE_FORMATS } from "../../apps/files/images.js";
import { sideBySide } from "../../apps/image/side-by-side.js";
import { extensionOf } from "../../formats/source.js";
import { writeWhole } from "../../node/files.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { writes } from "../guards/outputs.js";
import { printNote } from "../output/output.js";

interface Writer {
  readonly flag: string;
  readonly about: string;
  readonly formats: readonly string[];
  content(result: ApplicationResult, format: string): string | Uint8Array | Promise<string | Uint8Array>;
}

const OUTPUT = "-o, --output <file>";
const ROWS_AT_ONCE = 2 ** 16;

function writer<Format extends string>(
  flag: string,
  about: string,
  formats: readonly Format[],
  content: (result: ApplicationResult, format: Format) => ReturnType<Writer["content"]>,
): Writer {
  return { flag, about, formats, content };
}

const plotWriter = (flag: string): Writer =>
  writer(flag, "the curves, as a chart or as numbers", ["svg", "csv"], async ({ plots = [], report }, format) => {
    if (format === "svg") {
      const { curvesChart } = await import("../../report/charts/curves.js");
      return curvesChart(plots, {
        notes: [`${report.application} with ${Object.values(report.circuits).join(" and ") || "exact arithmetic"}`],
      });
    }
    const { writeCsv } = await import("../../report/tables/csv.js");
    const points = plots.flatMap(({ title, x, curves }) =>
      Array.from(x, (value, at) => ({
        plot: title,
        x: value,
        ...Object.fromEntries(Object.entries(curves).map(([name, ys]) => [name, ys[at]])),
      })),
    );
    return writeCsv(points);
  });

function writersOf({ outputs }: ApplicationEntry): Writer[] {
  const byOutput = {
    images: [
      writer(OUTPUT, "the resulting image", IMAGE_FORMATS, ({ images }, format) =>
        encodeImage(images!.approximate, format),
      ),
      writer("--exact-output <file>", "that of exact arithmetic", IMAGE_FORMATS, ({ images }, format) =>
        encodeImage(images!.exact, format),
      ),
      writer("--side-by-side <file>", "both, and their difference", IMAGE_FORMATS, ({ images }, format) => {
        const picture = sideBySide(images!);
        printNote(
          `side by side: exact, approximate, and their difference, in which the largest, ${picture.largest}, is white`,
        );
        return encodeImage(picture, format);
      }),
    ],
    signals: [
      writer(OUTPUT, "the filtered signal", SIGNAL_FORMATS, ({ signals }, format) =>
        encodeSignal(signals!.approximate, format),
      ),
    ],
    plots: [...(outputs[0] === "plots" ? [plotWriter(OUTPUT)] : []), plotWriter("--plot <file>")],
    classes: [
      writer(OUTPUT, "the class given to each digit", ["csv"], ({ classes }) => {
        const rows = Array.from(classes!.approximate, (found, at) => `${found},${classes!.exact[at]}\n`);
        return `approximate,exact\n${rows.join("")}`;
      }),
    ],
  };
  return outputs.flatMap((output) => byOutput[output]);
}

const optionOf = ({ flag, about, formats }: Writer): Option =>
  writes(new Option(flag, `${about} (${formats.map((format) => `.${format}`).join(", ")})`));

export const outputFlags = (application: ApplicationEntry): Option[] => writersOf(application).map(optionOf);

/** Checks the names of the files before the run, and returns what writes them after it. */
export function planFiles(application: ApplicationEntry, flags: object): (result: ApplicationResult) => Promise<void> {
  const planned = writersOf(application).flatMap((one) => {
    const path: unknown = Reflect.get(flags, optionOf(one).attributeName());
    if (typeof path !== "string") return [];
    const format = extensionOf(path).slice(1) || one.formats[0];
    if (!one.formats.includes(format))
      throw new InexactError(
        "option",
        `${optionOf(one).long} writes ${one.formats.map((name) => `.${name}`).join(" or ")}; got ${path}`,
      );
    return [{ path, format, one }];
  });
  return async (result) => {
    for (const { path, format, one } of planned) await writeWhole(path, await one.content(result, format));
  };
}

export function besideRecord(path: string, role: string): string {
  const stem = path.slice(0, path.length - extensionOf(path).length);
  return `${stem}.${role}${path.slice(stem.length)}`;
}

/** The first circuit's operands go to `path`, and each other's to a file beside it with its role in the name. */
export async function writeRecordings(path: string, { recordings = {} }: ApplicationResult): Promise<void> {
  const entries = Object.entries(recordings);
  if (entries.length === 0) throw new InexactError("option", "there is nothing to record without a circuit");
  for (const [index, [role, recording]] of entries.entries()) {
    const file = index === 0 ? path : besideRecord(path, role);
    await writeWhole(file, traceOf(recording));
    const { kept, seen, isOrdered } = recording;
    const share =
      kept === seen ? "all" : `${isOrdered ? "the first" : "a uniform sample of"} ${formatInteger(kept)} of the`;
    printNote(`${file}: the operands of ${share} ${formatInteger(seen)} operations of ${role}`);
  }
}

function traceOf(recording: Recording): Uint8Array {
  const pieces: Uint8Array[] = [];
  // A port's name comes from a user's file, so only its plain characters go to a spreadsheet.
  let lines = [recording.operands.map(({ name }) => name.replace(/\W/g, "_")).join(",")];
  const flush = (): void => {
    pieces.push(Buffer.from(`${lines.join("\n")}\n`));
    lines = [];
  };
  for (const row of recording.rows()) {
    if (lines.length === ROWS_AT_ONCE) flush();
    lines.push(row.join(","));
  }
  flush();
  return concatenate(pieces);
}
