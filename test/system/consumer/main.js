// What a user's web application might do, with every entry point that is meant for a browser.
import { analyze, compare, design, errorMap } from "inexact";
import { apply } from "inexact/apps";
import { mutate } from "inexact/blocks";
import { errorMapChart } from "inexact/charts";
import { cost } from "inexact/cost";
import { exportCircuit, parseCircuit } from "inexact/formats";

async function main() {
  const small = design("mul/drum:width=6,k=3");
  const read = await parseCircuit({ name: "drum.blif", content: exportCircuit(small, "blif") });
  const image = { width: 16, height: 16, data: new Uint8Array(256).map((_, pixel) => pixel * 7) };
  const { backend, metrics } = await analyze(read);
  // Long enough for the kernels to start workers, and so too long without them.
  const long =
    backend === "simd" && (await analyze(design("mul/esposito:width=15,steps=2"), { threads: 2, metrics: ["med"] }));
  const { circuits } = await compare("mul/bam:width=6,vbl=0..7,hbl=0..1", { threads: 2 });
  return JSON.stringify({
    backend,
    long: long && String(long.sums.absolute),
    compared: circuits.map(({ values }) => values.wce),
    wce: metrics.wce,
    symbolic: (await analyze(design("add/loa:width=64,k=8"), { metrics: ["er"] })).metrics.er,
    area: (await cost(mutate(small, () => 0.5))).area,
    chart: errorMapChart(await errorMap(small)).length,
    psnr: (await apply("sharpen", { mul: small, image })).report.psnr.toFixed(6),
  });
}

globalThis.outcome = main();
