import { crc32, deflateSync, gzipSync } from "node:zlib";
import jpeg from "jpeg-js";
import { describe, expect, test } from "vitest";
import {
  decodeDigits,
  decodeImage,
  decodeKernel,
  decodeSignal,
  encodeImage,
  encodeSignal,
} from "../../src/apps/index.ts";
import { testImage, upTo } from "./plain.js";

const file = (content) => ({ name: "f", content });
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const big = (value) => [value >>> 24, value >>> 16, value >>> 8, value].map((byte) => byte & 255);
const little = (value, size = 4) => big(value).reverse().slice(0, size);

/** For each pixel of an 8×8 tile, the pass of Adam7 that it belongs to. */
const PASSES = ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];
const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** A PNG from the standard alone. Every row has the Up filter, so that the passes cannot be mixed up unseen. */
function png({
  width,
  height,
  depth = 8,
  type = 0,
  interlaced = false,
  samples = [],
  palette,
  key,
  spoil = (rows) => rows,
}) {
  const chunk = (name, content) => bytes(big(content.length), name, content, big(crc32(bytes(name, content))));
  const rows = (samples.length === 0 ? [] : interlaced ? [..."1234567"] : [""]).flatMap((pass) => {
    const packed = upTo(height).flatMap((y) => {
      const pixels = upTo(width).filter((x) => !pass || PASSES[y % 8][x % 8] === pass);
      const row = pixels.flatMap((x) =>
        upTo(CHANNELS[type]).map((channel) => samples[(y * width + x) * CHANNELS[type] + channel]),
      );
      const bits = row.map((sample) => sample.toString(2).padStart(depth, "0")).join("");
      return bits ? [bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "0"), 2))] : [];
    });
    return packed.flatMap((row, y) => [2, ...row.map((byte, at) => byte - (packed[y - 1]?.[at] ?? 0))]);
  });
  return bytes(
    "\x89PNG\r\n\x1a\n",
    chunk("IHDR", [...big(width), ...big(height), depth, type, 0, 0, Number(interlaced)]),
    palette ? chunk("PLTE", palette.flat()) : [],
    key ? chunk("tRNS", key) : [],
    chunk("IDAT", deflateSync(Buffer.from(spoil(rows)))),
    chunk("IEND", []),
  );
}

describe("images", () => {
  const kinds = [
    [0, [1, 2, 4, 8, 16]],
    [2, [8, 16]],
    [3, [1, 2, 4, 8]],
    [4, [8, 16]],
    [6, [8, 16]],
  ];

  test.each(kinds.flatMap(([type, depths]) => depths.map((depth) => [type, depth])))(
    "a PNG of colour type %i and %i bits is read, interlaced or not",
    async (type, depth) => {
      for (const [width, height, interlaced] of [
        [11, 9, false],
        [11, 9, true],
        [3, 2, true],
      ]) {
        const samples = upTo(width * height * CHANNELS[type]).map((at) => (at * at * 7919 + (at >> 2)) % 2 ** depth);
        const palette = type === 3 ? upTo(2 ** depth).map((index) => [index, 255 - index, 7]) : undefined;
        const wanted = palette
          ? samples.flatMap((index) => palette[index])
          : samples.map((level) => (depth < 8 ? (level * 255) / (2 ** depth - 1) : level));
        const image = await decodeImage(file(png({ width, height, depth, type, interlaced, samples, palette })));
        expect({ ...image, data: [...image.data] }).toEqual({ name: "f", width, height, data: wanted });
      }
    },
  );

  test.each([
    ["P2\r\n# a comment\r\n2 1\r\n15\r\n0 5", [0, 85]],
    ["P5 2 1 255\n\x0a\x20", [10, 32]],
    ["P5\r\n2 1\r\n255\r\n\x01\x02", [1, 2]],
    ["P5 1 1 1023\n\x03\xff", [65535]],
    ["P3 1 1 255 1 2 3", [1, 2, 3]],
  ])("the Netpbm file %j is read", async (text, wanted) =>
    expect([...(await decodeImage(file(bytes(text)))).data]).toEqual(wanted),
  );

  test.each([
    ["png", 1],
    ["png", 2],
    ["png", 4],
    ["pgm", 1],
    ["ppm", 3],
  ])("an image comes back from %s with %i channels, at 8 and 16 bits", async (format, channels) => {
    const narrow = testImage(5, 4, channels);
    for (const image of [narrow, { ...narrow, data: Uint16Array.from(narrow.data, (level) => 251 * level) }])
      expect(await decodeImage(file(await encodeImage(image, format)))).toEqual({ ...image, name: "f" });
  });

  // The corner that is bright, as the camera stored it, is the top left.
  test.each([
    [1, 16, 0],
    [2, 16, 15],
    [3, 16, 127],
    [4, 16, 112],
    [5, 8, 0],
    [6, 8, 7],
    [7, 8, 127],
    [8, 8, 120],
  ])("a grey JPEG of orientation %i is turned upright", async (orientation, width, corner) => {
    const data = Buffer.from(upTo(128).flatMap((at) => Array(4).fill(at % 16 < 4 && at < 64 ? 250 : 20)));
    const exifBuffer = bytes("Exif\0\0MM\0*", big(8), [0, 1, 1, 0x12, 0, 3], big(1), [0, orientation, 0, 0], big(0));
    const image = await decodeImage(file(jpeg.encode({ width: 16, height: 8, data, exifBuffer }, 100).data));
    expect([image.width, image.data.length]).toEqual([width, 128]);
    expect(Math.abs(image.data[corner] - 250)).toBeLessThan(4);
  });

  test("fill bytes do not hide a JPEG's orientation", async () => {
    const exifBuffer = bytes("Exif\0\0MM\0*", big(8), [0, 1, 1, 0x12, 0, 3], big(1), [0, 6, 0, 0], big(0));
    const plain = jpeg.encode({ width: 16, height: 8, data: Buffer.from(testImage(16, 8, 4).data), exifBuffer }).data;
    const wanted = await decodeImage(file(plain));
    expect(wanted.width).toBe(8);
    for (const at of [2, plain.indexOf(Buffer.from([0xff, 0xe1]))])
      for (const fill of [[0xff], [0xff, 0xff], [0xff, 0xff, 0xff]])
        expect(await decodeImage(file(bytes(plain.subarray(0, at), fill, plain.subarray(at))))).toEqual(wanted);
  });

  test.each([
    [{ depth: 2, samples: [1, 2, 0], key: [0, 2] }, [85, 255, 170, 0, 0, 255]],
    [{ depth: 16, samples: [258, 2, 1], key: [1, 2] }, [258, 0, 2, 65535, 1, 65535]],
    [
      { type: 2, samples: [1, 2, 3, 1, 2, 4, 0, 2, 4], key: [0, 1, 0, 2, 0, 4] },
      [1, 2, 3, 255, 1, 2, 4, 0, 0, 2, 4, 255],
    ],
  ])("a PNG's transparent colour becomes alpha, case %#", async (parts, wanted) =>
    expect([...(await decodeImage(file(png({ width: 3, height: 1, ...parts })))).data]).toEqual(wanted),
  );

  test("a JPEG that Adobe's segment calls RGB is not converted from YCbCr", async () => {
    const data = Buffer.from(upTo(64).flatMap(() => [255, 0, 0, 255]));
    const red = jpeg.encode({ width: 8, height: 8, data }, 100).data;
    const afterJfif = red.subarray(4 + red.readUInt16BE(4));
    const marked = bytes([0xff, 0xd8, 0xff, 0xee, 0, 14], "Adobe", [0, 100, 0, 0, 0, 0, 0], afterJfif);
    const image = await decodeImage(file(marked));
    // What the file stores: the Y, Cb and Cr of pure red.
    [76, 85, 255].forEach((level, at) => expect(Math.abs(image.data[at] - level)).toBeLessThan(2));
  });

  const small = { width: 4, height: 4, samples: upTo(16) };
  const photo = jpeg.encode({ width: 32, height: 32, data: Buffer.from(testImage(32, 32, 4).data) }, 90).data;

  test.each([
    ["an empty file", bytes(), "the file is empty"],
    ["a GIF", bytes("GIF89a"), "not a PNG, JPEG, PGM or PPM"],
    ["a PNG cut short", png(small).subarray(0, 50), "ends too soon"],
    ["a PNG short of rows", png({ ...small, spoil: (rows) => rows.slice(5) }), "too few pixels"],
    ["a PNG that inflates past its size", png({ ...small, spoil: () => Buffer.alloc(1e7) }), "too many pixels"],
    ["a PNG with a bad checksum", png(small).with(-14, 1), "CRC"],
    ["a huge PNG", png({ width: 60_000, height: 60_000 }), "past the limit of 16,777,216 pixels"],
    ["a JPEG cut short", photo.subarray(0, -200), "JPEG file is broken"],
    ["a huge JPEG", bytes([0xff, 0xd8, 0xff, 0xc0, 0, 8, 8, 200, 0, 200, 0, 3]), "past the limit"],
    ["a PGM cut short", bytes("P5 4 4 255\nabc"), "ends too soon"],
    ["a PGM of no size", bytes("P5 0 4 255\n"), "has no pixels"],
  ])("%s is refused", (_, content, message) =>
    expect(decodeImage(file(content))).rejects.toMatchObject({
      name: "InexactError",
      message: expect.stringContaining(message),
    }),
  );
});

describe("signals", () => {
  function wav(format, bits, channels, data, subformat) {
    const extension = subformat
      ? [...little(22, 2), ...little(bits, 2), ...little(0), ...little(subformat), ...Array(12).fill(0)]
      : [];
    const fmt = bytes(
      little(format, 2),
      little(channels, 2),
      little(8000),
      little(1000 * bits * channels),
      little((channels * bits) / 8, 2),
      little(bits, 2),
      extension,
    );
    const body = bytes(
      "WAVEfmt ",
      little(fmt.length),
      fmt,
      "data",
      little(data.length),
      data,
      Array(data.length % 2).fill(0),
    );
    return bytes("RIFF", little(body.length), body);
  }
  const floats = Buffer.from(Float32Array.of(0.5, -1).buffer);

  test.each([
    ["8 bits", wav(1, 8, 1, [192, 0])],
    ["16 bits", wav(1, 16, 1, [0, 64, 0, 128])],
    ["24 bits", wav(1, 24, 1, [0, 0, 64, 0, 0, 128])],
    ["24 bits, extensible", wav(0xfffe, 24, 1, [0, 0, 64, 0, 0, 128], 1)],
    ["floats", wav(3, 32, 1, floats)],
    ["floats, extensible", wav(0xfffe, 32, 1, floats, 3)],
    ["two channels", wav(1, 8, 2, [192, 1, 0, 1])],
  ])("a WAV file of %s is read", async (_, content) => {
    expect(await decodeSignal(file(content))).toEqual({ name: "f", rate: 8000, samples: Float64Array.of(0.5, -1) });
  });

  // G.711: 0xff and 0x80 are 0 and 32,124 in μ-law; 0xd5 and 0xaa are 8 and 32,256 in A-law.
  test.each([
    ["PCM", wav(1, 8, 1, [128, 192, 128]), [0, 16384, 0]],
    ["μ-law", wav(7, 8, 1, [0xff, 0x80, 0xff]), [0, 32124, 0]],
    ["extensible μ-law", wav(0xfffe, 8, 1, [0xff, 0x80, 0xff], 7), [0, 32124, 0]],
    ["A-law", wav(6, 8, 1, [0xd5, 0xaa, 0xd5]), [8, 32256, 8]],
  ])("the padding after an odd number of bytes of %s is no sample", async (_, content, words) =>
    expect([...(await decodeSignal(file(content))).samples].map((sample) => sample * 2 ** 15)).toEqual(words),
  );

  test.each([
    "0.5\n-1\n0.25",
    "0.5,-1,0.25",
    "0.5,\n-1,\n0.25,",
    "time,volts\n0,0.5\n1,-1\n2,2.5e-1",
    "Zeit;Wert\r\n0,1;0,5\r\n0,2;−1\r\n0,3;0,25\r\n",
    ",x\n0,.5\n1,-1.\n2,.25",
  ])("the sheet %j is read", async (text) =>
    expect([...(await decodeSignal(file(text))).samples]).toEqual([0.5, -1, 0.25]),
  );

  test.each(["csv", "wav"])("a signal comes back from %s", async (format) => {
    const samples = Float64Array.of(0.125, -3, 2 ** -30);
    expect((await decodeSignal(file(await encodeSignal({ samples }, format)))).samples).toEqual(samples);
  });

  test.each([
    ["left,right\n3,1\n1,2", "choose the signal with --column"],
    ["v\n1\n2\nNaN\n3\n4", 'f:4: column 1 must be a number; got "NaN"'],
    [wav(1, 16, 1, Array(20).fill(0)).subarray(0, 50), "ends too soon"],
    ["t,v\n0,1\n#DIV/0!,2\n2,3\n3,4", 'got "#DIV/0!"'],
    ["nan\n1\n2", 'the first sample must be a number; got "nan"'],
    ["time,volts\n0,\n1,\n2,", "looks like a time or a count"],
    ["0,off\n1,on\n2,off", "looks like a time or a count"],
    [wav(0x55, 16, 1, [1, 2, 3, 4]), "its samples are compressed (format 85)"],
    [wav(0x11, 4, 2, [1, 2, 3, 4]), "its samples are compressed (format 17)"],
    ["RIFF", "WAV file is broken"],
  ])("a bad signal is refused, case %#", (content, message) =>
    expect(decodeSignal(file(content))).rejects.toThrow(message),
  );
});

test.each([
  "1,-2\n0.5,4",
  "1\t-2\r\n1/2\t4\r\n",
  "[[1, -2], [0.5, 4]]",
  "[[ 1.  -2. ]\n [ 0.5  4. ]]",
  "[1 -2; .5 4]",
  "[\n [\n  1,\n  -2\n ],\n [\n  0.5,\n  4\n ]\n]",
  "1 -2; .5 4",
  "1, -2;\n0.5, 4;\n",
  "[1, -2; 0,5 4]",
  "h = [2 -4\r\n 1 8] / 2;",
  "array([[ 1. ,\n -2. ],\n [ 0.5,  4. ]], dtype=float32)",
  "[[ 1.\n  -2.]\n [ 1./2\n  4.]]",
  "# mine\n1;-2\n0,5;4",
])("the kernel %j is read", async (text) => {
  expect(await decodeKernel(file(text))).toEqual([
    [1, -2],
    [0.5, 4],
  ]);
});

test("a kernel with a short row is refused", () =>
  expect(decodeKernel(file("1,2,3\n4,5\n6,7,8"))).rejects.toThrow("f:2: this row has 2 weights"));

test("IDX files are read, packed or not, and must belong together", async () => {
  const images = bytes([0, 0, 8, 3], big(2), big(1), big(2), [1, 2, 3, 4]);
  const labels = (count) => file(bytes([0, 0, 8, 1], big(count), upTo(count)));
  const digits = await decodeDigits(file(gzipSync(images)), labels(2));
  expect([...digits.pixels, ...digits.labels]).toEqual([1, 2, 3, 4, 0, 1]);
  await expect(decodeDigits(file(images), labels(3))).rejects.toThrow("3 labels for the 2 images");
  await expect(decodeDigits(labels(2), file(images))).rejects.toThrow("labels and not images");
  await expect(decodeDigits(file(images.subarray(0, -1)), labels(2))).rejects.toThrow("but it holds 3");
});
