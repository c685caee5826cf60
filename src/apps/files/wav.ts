import wavefile from "wavefile/dist/wavefile.js";
import { checkLimit } from "../../formats/limits.js";
import { InexactError } from "../../support/errors.js";
import { fill } from "../grid.js";
import { MOST_SAMPLES, type Signal } from "../signal/signal.js";

const DEFAULT_RATE = 48_000;

interface Format {
  readonly numChannels: number;
  readonly sampleRate: number;
  readonly blockAlign: number;
  readonly bitsPerSample: number;
  readonly audioFormat: number;
  readonly subformat: readonly number[];
}

const [PCM, FLOAT, A_LAW, MU_LAW, EXTENSIBLE] = [1, 3, 6, 7, 0xfffe];

/** One channel, counted from 1. */
export function decodeWav(
  name: string,
  file: Uint8Array,
  channel: number | undefined,
  onNote?: (note: string) => void,
): Signal {
  const wav = new wavefile.WaveFile(file);
  const { numChannels, sampleRate, blockAlign, bitsPerSample, audioFormat, subformat } = wav.fmt as Format;
  const { chunkSize, samples: bytes } = wav.data as { chunkSize: number; samples: Uint8Array };
  if (numChannels < 1 || blockAlign < 1) throw new Error("it has no channels");
  // The library would take any other coding for PCM, and it misreads the blocks of ADPCM.
  const coding = audioFormat === EXTENSIBLE ? subformat[0] & 0xffff : audioFormat;
  if (![PCM, FLOAT, A_LAW, MU_LAW].includes(coding))
    throw new Error(`its samples are compressed (format ${coding}); save it as PCM or as floats`);
  // A recorder that writes to a pipe cannot go back to fill in the size, and leaves a huge one.
  if (bytes.length < chunkSize && chunkSize < 2 ** 30) throw new RangeError();
  // An odd number of bytes is followed by one of padding.
  const length = Math.floor(Math.min(bytes.length, chunkSize) / blockAlign);
  checkLimit(name, length, MOST_SAMPLES, "samples");
  if (channel !== undefined && !(Number.isInteger(channel) && channel >= 1 && channel <= numChannels))
    throw new InexactError("option", `a channel of ${name} is a number from 1 to ${numChannels}`);
  if (channel === undefined && numChannels > 1) onNote?.(`${name}: the first of ${numChannels} channels is taken`);

  if (coding === A_LAW) wav.fromALaw();
  else if (coding === MU_LAW) wav.fromMuLaw();
  const words = wav.getSamples(true, Float64Array);
  const isFloat = coding === FLOAT;
  // The library takes 32-bit floats in the extensible format for integers.
  const values = isFloat && wav.bitDepth === "32" ? new Float32Array(Int32Array.from(words).buffer) : words;
  const bits = bitsPerSample > 8 ? 8 * Math.ceil(bitsPerSample / 8) : Number(wav.bitDepth);
  const [zero, one] = isFloat ? [0, 1] : [bits === 8 ? 128 : 0, 2 ** (bits - 1)];
  const samples = fill(
    Math.min(length, Math.floor(values.length / numChannels)),
    (at) => (values[at * numChannels + (channel ?? 1) - 1] - zero) / one,
  );
  return { samples, rate: sampleRate, name };
}

/** As 32-bit floats, which neither clip nor hide a small error. */
export function encodeWav({ samples, rate = DEFAULT_RATE }: Signal): Uint8Array {
  const wav = new wavefile.WaveFile();
  wav.fromScratch(1, rate, "32f", samples);
  return wav.toBuffer();
}
