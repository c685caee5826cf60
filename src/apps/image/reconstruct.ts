import { JIANG } from "../../catalog/citations.js";
import { checkLimit } from "../../formats/limits.js";
import { chunks, range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { application } from "../application.js";
import { clamp, crop, fill, gridOf, mapGrid, rowsOf, transpose } from "../grid.js";
import { normal } from "../random.js";
import { halved } from "../samples/photograph.js";
import { atMost, integer, number, seed } from "../settings.js";
import { grey, imageOf, ON_IMAGES, processImage } from "./channels.js";
import { cosineBasis } from "./cosine-basis.js";
import { peakOf } from "./image.js";
import { project, pursue } from "./pursuit.js";

/** Taller columns are cut into equal pieces. */
const TALLEST = 256;
const SIDE_BY_SIDE = 64;
const MOST_PIXELS = 2 ** 21;

export const reconstruct = application({
  name: "omp",
  title: "Compressive sensing: rebuild an image by QR and matching pursuit",
  citation: JIANG,
  roles: ["div", "sqrt"],
  ...ON_IMAGES,
  settings: {
    ratio: number("measurements for each pixel (default: 0.5)", 0.01, 1),
    sparsity: integer("cosines kept in a column (default: a quarter of its measurements)", 1, TALLEST),
    seed,
    grey,
  },
  async run(bench, data, { ratio = 0.5, seed = 1, ...given }) {
    const usual = (bench.circuits.div ?? bench.circuits.sqrt)?.inputs[0].wires.length ?? 32;
    const need = { signed: false, least: 16, most: 48, usual: clamp(usual & ~1, 16, 48) };
    const [div, sqrt] = [bench.unit("div", need), bench.unit("sqrt", need)];
    const bits = Math.min(div.exact.operands[1].width, sqrt.exact.operands[0].width >> 1);
    const image = data.image ? await imageOf(data, given) : halved(await imageOf(data, given));
    checkLimit("for omp, the image", image.width * image.height, MOST_PIXELS, "pixels");
    const peak = peakOf(image);

    const pieces = Math.ceil(image.height / TALLEST);
    const size = Math.ceil(image.height / pieces);
    const random = new Random(seed);
    const sensing = range(Math.ceil(ratio * size)).map(() => fill(size, () => normal(random)));
    const sparsity = atMost("sparsity", given.sparsity ?? Math.ceil(sensing.length / 4), sensing.length);
    const basis = cosineBasis(size);
    const sensed = rowsOf(basis).map((cosine) => project(sensing, cosine));
    const lengths = sensed.map((atom) => Math.hypot(...atom));
    const atoms = sensed.map((atom, index) => atom.map((value) => value / lengths[index]));
    const inverse = rowsOf(transpose(basis));

    const outcome = processImage(
      image,
      (plane, side) => {
        const columns = transpose(crop(plane, 0, 0, plane.width, pieces * size, "edge"));
        const measured = rowsOf({ ...columns, width: size, height: plane.width * pieces }).map((piece) =>
          project(sensing, piece),
        );
        const rebuilt = chunks(measured, SIDE_BY_SIDE)
          .flatMap((group) => pursue(atoms, group, { sparsity, bits, sqrt: sqrt[side], div: div[side] }))
          .map((weights) =>
            project(
              inverse,
              weights.map((weight, atom) => weight / lengths[atom]),
            ),
          );
        const whole = crop(
          transpose({ ...columns, values: gridOf(rebuilt).values }),
          0,
          0,
          plane.width,
          plane.height,
          "zero",
        );
        return mapGrid(whole, (level) => clamp(Math.round(level) || 0, 0, peak));
      },
      "input",
    );
    return { ...outcome, settings: { ratio, sparsity, seed } };
  },
});
