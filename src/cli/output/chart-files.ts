import type { ChartOptions } from "../../report/charts/canvas.js";
import { htmlPage, type Page } from "../../report/charts/page.js";
import { writeWhole } from "../../node/files.js";
import type { ChartFlags } from "../flags/chart-flags.js";

export type Drawings<Kind extends string> = Readonly<
  Record<Kind, (options?: ChartOptions) => string | Promise<string>>
>;

export async function writeCharts<Kind extends string>(
  { html, svg = [], theme, title }: ChartFlags<Kind>,
  drawings: Drawings<Kind>,
  page: () => Promise<Page>,
): Promise<void> {
  if (html !== undefined) await writeWhole(html, htmlPage(await page()));
  for (const { kind, path } of svg) await writeWhole(path, `${await drawings[kind]({ theme, title })}\n`);
}

/** Does `work` when it is first needed. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}
