// The papers' applications. Every image is lost or not free, and every other set-up is incomplete, so none has a verdict.
import { cost, type CostReport } from "../../analysis/cost/cost.js";
import type { Measure as Quality } from "../../apps/application.js";
import { findApplication } from "../../apps/applications.js";
import { apply, type ApplyOptions } from "../../apps/apply.js";
import type { Role } from "../../apps/arithmetic/workbench.js";
import { halved, sampleImage } from "../../apps/samples/photograph.js";
import type { Estimator, Measure, Table, Topic } from "../topic.js";

/** One application with the row's design in one role. `quick` gives what makes it cheaper. */
const applied =
  (name: string, role: Role, quick: () => ApplyOptions | Promise<ApplyOptions>, options: ApplyOptions = {}) =>
  (quality: Quality, convert = (value: number) => value): Measure =>
  async ({ spec, bench }) => {
    const { report } = await bench.once(["apply", name, spec, options], async () => {
      const cheaper = await { full: asItIs, quick, glance: () => glanceAt(name) }[bench.effort.name]();
      return apply(name, { ...options, ...cheaper, [role]: spec, savings: false });
    });
    return { value: convert(report[quality]!), method: "model" };
  };

/** The least work that still runs all of an application's arithmetic. */
async function glanceAt(name: string): Promise<ApplyOptions> {
  const { data, settings } = findApplication(name);
  if (data.includes("image")) return { image: halved(halved(halved(halved(await sampleImage())))) };
  const brief = Object.entries({ runs: 1, iterations: 200, vectors: 500 });
  return { settings: Object.fromEntries(brief.filter(([setting]) => setting in settings)) };
}

const smallImage = async (): Promise<ApplyOptions> => ({ image: halved(await sampleImage()) });
const asItIs = (): ApplyOptions => ({});
const onImage = (name: string, role: Role, options?: ApplyOptions): ReturnType<typeof applied> =>
  applied(name, role, smallImage, options);

const lost = (note: string, table: Table): Table => ({ ...table, note, notComparable: true });
const OTHER_IMAGE = "The paper's image is not given, or not free to ship. This is the built-in photograph.";
const OTHER_SCALING = `${OTHER_IMAGE} The scaling and the order of the operands are not given either.`;

const SHARPEN_ADDERS = { loa: 16, csa: 8, etaii: 8, cspa: 8, trua: 16 };
const OMP_ROOTS = { esrr: "sqrt/esrr:width=32", aasr6: "sqrt/aasr:width=32,keep=6" };

const sharpening = lost(OTHER_IMAGE, {
  source: "Jiang 2018, Table 2.14",
  columns: Object.fromEntries(
    Object.entries(SHARPEN_ADDERS).map(([id, k]) => [
      `psnr_sharpen_db_${id}${k}`,
      onImage("sharpen", "mul", { add: `add/${id}:width=32,k=${k}` })("psnr"),
    ]),
  ),
  figures: `
    mul/tam1:width=16,k=16         46.97  46.97  46.97  25.01  46.97
    mul/am1:width=16,k=13          45.21  45.06  36.86  24.20  41.86
    mul/tam2:width=16,k=13         41.87  41.87  41.87  24.32  41.87
    mul/tam1:width=16,k=13         41.42  41.42  41.42  24.35  41.42
    mul/bam:width=16,vbl=17,hbl=0  40.09  40.09  40.09  25.19  40.09
    mul/bam:width=16,vbl=18,hbl=0  33.99  33.99  33.99  24.21  33.99
    mul/trum:width=16,k=4          69.13  78.76  38.53  16.11  50.70
    mul/trum:width=16,k=5          35.36  35.31  33.29  17.25  34.28
    mul/trum:width=16,k=6          26.50  26.46  25.99  19.80  26.10`,
});

const dividersAndRoots = [
  lost("The five pairs of frames that the paper averages are not identified. This is the built-in pair.", {
    source: "Jiang 2018, Table 4.6",
    columns: { psnr_change_db: onImage("change", "div")("psnr") },
    figures: `
      div/axdr:width=16,cell=1,depth=10  32.78
      div/axdr:width=16,cell=2,depth=10  23.65
      div/axdr:width=16,cell=3,depth=9   37.68
      div/seerad:width=16,level=4        40.00
      div/daxd:width=16,keep=12          23.18
      div/aaxd:width=16,keep=10          44.71`,
  }),
  lost(OTHER_IMAGE, {
    source: "Jiang 2018, Table 4.7 (Lena)",
    columns: { psnr_sobel_db: onImage("sobel", "sqrt")("psnr") },
    figures: `
      sqrt/axsr:width=16,cell=3,depth=14  29.94
      sqrt/axsr:width=16,cell=3,depth=13  33.72
      sqrt/axsr:width=16,cell=3,depth=12  33.94
      sqrt/axsr:width=16,cell=3,depth=11  38.27
      sqrt/aasr:width=16,keep=6           30.73
      sqrt/aasr:width=16,keep=8           36.97
      sqrt/aasr:width=16,keep=10          43.65
      sqrt/aasr:width=16,keep=12          51.12`,
  }),
  lost("The images, the basis, the sensing matrix, the sparsity and the scaling are all missing.", {
    source: "Jiang 2018, Table 4.9",
    columns: Object.fromEntries(
      Object.entries(OMP_ROOTS).map(([label, sqrt]) => {
        const quick = async (): Promise<ApplyOptions> => ({ image: halved(halved(await sampleImage())) });
        return [`psnr_omp_db_${label}`, applied("omp", "div", quick, { sqrt })("psnr")];
      }),
    ),
    figures: `
      div/exdr:width=32                  27.29  27.29
      div/axdr:width=32,cell=1,depth=10  27.29  -
      div/axdr:width=32,cell=3,depth=10  27.29  -
      div/seerad:width=32,level=4        12.49  -
      div/daxd:width=32,keep=28          10.21  -
      div/aaxd:width=32,keep=20          27.29  27.29`,
  }),
];

const fir = applied("fir", "mul", asItIs);
const innerProduct = applied("inner-product", "mac", asItIs);
const guo = onImage("sharpen", "mul");

const adaptiveFilters = [
  lost(
    "The spread of the paper's normal vectors is not given. Ours, 0.18 of full scale, was fitted to these figures.",
    {
      source: "Jiang 2018, Section 5.4.1",
      columns: { bias: innerProduct("bias"), error_std: innerProduct("deviation"), within_400: innerProduct("within") },
      figures: "mac/jiang-da:width=16,taps=64,k=5  4  122  99.79%",
    },
  ),
  {
    ...lost("The plants and the level of the input are not published.", {
      source: "Jiang 2018, Table 5.2",
      columns: { steady_mse_db: applied("adaptive", "filter", () => ({ settings: { runs: 1 } }))("steadyMse") },
      figures: `
        filter/lms:width=20,taps=64,q=8              -39.98
        filter/lms:width=16,taps=64,q=8              -39.86
        filter/lms:width=14,taps=64,q=8              -38.94
        filter/jiang-da:width=20,taps=64,q=8,k=0     -38.59[order]
        filter/jiang-da:width=20,taps=64,q=8,k=5     -39.67
        filter/jiang-da:width=20,taps=64,q=8,k=7     -39.80
        filter/jiang-da:width=20,taps=64,q=8,k=9     -39.78
        filter/dlms:width=20,taps=64,q=8,prune=0     -39.53
        filter/dlms:width=20,taps=64,q=8,prune=11    -38.56
        filter/lms:width=20,taps=128,q=8             -39.97
        filter/lms:width=16,taps=128,q=8             -39.85
        filter/lms:width=14,taps=128,q=8             -38.59
        filter/jiang-da:width=20,taps=128,q=8,k=0    -38.40
        filter/jiang-da:width=20,taps=128,q=8,k=5    -38.90
        filter/jiang-da:width=20,taps=128,q=8,k=7    -39.37
        filter/jiang-da:width=20,taps=128,q=8,k=9    -39.32
        filter/dlms:width=20,taps=128,q=8,prune=0    -38.21
        filter/dlms:width=20,taps=128,q=8,prune=11   -38.20`,
    }),
    footnotes: { order: "It breaks the order that the table is sorted in, and is probably a misprint of −39.59." },
  },
];

/** A filter is clocked gate by gate for its energy, so it gets fewer cycles than `cost` would draw. */
const clocked =
  (figure: (report: CostReport) => number): Estimator =>
  async (circuit, bench) =>
    figure(
      await bench.once(["clocked", circuit.name], () =>
        cost(circuit, { samples: bench.effort.cycles, asDrawn: bench.effort.asDrawn, signal: bench.options.signal }),
      ),
    );

export const applicationTopics: readonly Topic[] = [
  {
    name: "esposito-compressors",
    tables: [
      lost(OTHER_SCALING, {
        source: "Esposito 2018, Section VI-A",
        columns: {
          gaussian_ssim_loss: onImage("blur", "mul", { settings: { weights: "sum" } })("ssim", (ssim) => 1 - ssim),
        },
        figures: `
          mul/esposito:width=8,steps=1,trunc=0  0.68%
          mul/esposito:width=8,steps=1,trunc=1  2%
          mul/esposito:width=8,steps=2,trunc=1  8%
          mul/sdlc:width=8,depth=2              2%
          mul/udm:width=8                       2%`,
      }),
      lost(
        "The step size and the rounding are not given, and the paper averages 100 runs where we average at most 8.",
        {
          source: "Esposito 2018, Section VI-B",
          columns: { lms_stopband_db: applied("lms", "mul", () => ({ settings: { runs: 2 } }))("stopBand") },
          figures: `
          mul/dadda:width=16,signed=1                     60.3
          mul/esposito:width=16,steps=1,trunc=0,signed=1  60.7
          mul/esposito:width=16,steps=1,trunc=1,signed=1  61.6
          mul/sdlc:width=16,depth=2,signed=1              35.8`,
        },
      ),
    ],
  },
  {
    name: "guo-fpga",
    tables: [
      lost(OTHER_SCALING, {
        source: "Guo 2024, Section V",
        columns: { psnr: guo("psnr"), ssim: guo("ssim") },
        figures: `
          mul/cam1:width=8  49.8  0.9988
          mul/cam2:width=8  30    -`,
      }),
    ],
  },
  {
    name: "jiang-adaptive-filter",
    tables: adaptiveFilters,
    rankings: [
      {
        source: "Jiang 2018, Table 5.3",
        designs: "adaptive filters",
        parameters: "taps=4",
        columns: {
          delay_ns: clocked(({ delay }) => delay),
          area_um2: clocked(({ area }) => area),
          epo_pj: clocked(({ energy }) => energy),
          tpa: clocked(({ areaDelay }) => 1 / areaDelay),
        },
        figures: `
          filter/lms:width=20   2.78  246472  341.2  1459
          filter/lms:width=16   2.73  222021  313.6  1650
          filter/lms:width=14   2.67  214142  301.6  1749
          filter/lms:width=12   2.65  193616  270.4  1949
          filter/dlms:prune=0   0.73  208178  336.8  6580
          filter/dlms:prune=11  0.74  188785  306.8  7158
          filter/jiang-da:k=0   2.13  98644   148.8  4759
          filter/jiang-da:k=5   2.13  93897   142.0  5000
          filter/jiang-da:k=7   2.11  94593   144.0  5010
          filter/jiang-da:k=9   2.11  84577   131.2  5604`,
        note: "The paper's filters have 64 taps. Ours have 4 here, to keep the run short, and filter/dlms is a reconstruction.",
      },
    ],
  },
  { name: "jiang-adders", tables: [sharpening] },
  {
    name: "jiang-booth8",
    tables: [
      lost(
        "The taps, the amplitudes and the scaling are not published, and ours were chosen to fit. The outputs are quoted from prose.",
        {
          source: "Jiang 2018, Sections 3.6 and 3.7",
          columns: { fir_snr_in_db: fir("inputSnr"), fir_snr_out_db: fir("snr") },
          figures: `
          mul/booth8:width=16                        3.89  30
          mul/abm:width=16,k=8,fix=recover,trunc=0   -     27
          mul/abm:width=16,k=8,fix=comp,trunc=9      -     27
          mul/abm:width=16,k=8,fix=recover,trunc=9   -     27
          mul/abm:width=16,k=8,fix=comp,trunc=15     -     25
          mul/abm:width=16,k=8,fix=recover,trunc=15  -     25`,
        },
      ),
    ],
  },
  { name: "jiang-dividers-sqrt", tables: dividersAndRoots },
  {
    name: "krishna-sign-focused",
    tables: [
      lost(OTHER_SCALING, {
        source: "Krishna 2025, Section 4",
        columns: { edge_psnr_db: onImage("laplacian", "mul")("psnr") },
        figures: "mul/krishna:width=8,cell3=krishna,cell4=sat  20.13",
      }),
    ],
  },
  {
    name: "qiqieh-sdlc",
    tables: [
      lost(OTHER_SCALING, {
        source: "Qiqieh 2017, Figure 7",
        columns: { gaussian_psnr_db: onImage("blur", "mul")("psnr") },
        figures: `
          mul/sdlc:width=8,depth=2        50.2
          mul/sdlc:width=8,depth=2,ecm=1  56.4
          mul/sdlc:width=8,depth=3        39
          mul/sdlc:width=8,depth=3,ecm=1  51.5
          mul/sdlc:width=8,depth=4        30
          mul/sdlc:width=8,depth=4,ecm=1  35.8`,
      }),
    ],
  },
];
