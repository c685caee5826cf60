// Nothing that the visitor made is lost.
import { expect, test } from "vitest";
import { exportCircuit } from "../../../src/formats/index.js";
import { design } from "../../../src/index.js";
import { Random } from "../../../src/support/random.js";
import { button, chartOf, enter, eventually, panel, shows, showsErrorsOf, upload, visit } from "./site.js";

const blifOf = (spec) => exportCircuit(design(spec), "blif");
const pinNames = (page) => panel(page, "Pinned circuits").getByRole("rowheader").allTextContents();

test("Back and Forward step through circuits, a drag is one step, and a later pin stays", async () => {
  const page = await visit("#circuit=add/loa:width=6,k=1");
  await shows(page, "add/loa");
  const { x, y, width, height } = await page.getByRole("slider", { name: "k" }).boundingBox();
  await page.mouse.move(x + width / 4, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width, y + height / 2, { steps: 8 });
  await page.mouse.up();
  await shows(page, "k=6");
  await page.getByLabel("Design").selectOption("add/trua");
  await shows(page, "add/trua");
  await button(page, "Pin to compare").click();

  await page.goBack();
  await shows(page, "add/loa:width=6,k=6");
  await page.goBack();
  await shows(page, "add/loa:width=6,k=1");
  expect(page.url()).toContain("pin=add/trua");
  await page.goForward();
  await shows(page, "add/loa:width=6,k=6");

  await button(page, "Unpin all").click();
  await page.goBack();
  await eventually(() => pinNames(page)).toHaveLength(1);
});

test("a narrow width and back gives the other parameters back", async () => {
  const page = await visit("#circuit=mul/bam:width=8,vbl=11,hbl=5");
  await enter(page.getByRole("spinbutton", { name: "width" }), "3");
  await shows(page, "width=3");
  await enter(page.getByRole("spinbutton", { name: "width" }), "8");
  await shows(page, "width=8,vbl=11,hbl=5");
});

test("a truth table, pasted text and the theme survive other designs, other tabs and a reload", async () => {
  const page = await visit("#circuit=mul/compressor:width=4,cell=lin42");
  await page.getByRole("button", { name: "Input 1111 gives 2, not 4" }).click();
  const table = "cell=0112_1223_1223_2333";
  await shows(page, table);
  await page.getByLabel("Design").selectOption("mul/udm");
  await button(page, "Your netlist").click();
  await page.getByLabel("Or paste a netlist").fill("// not yet finished");
  await button(page, "Dark theme").click();
  await shows(page, "mul/udm");
  await page.reload();

  await button(page, "Light theme").waitFor();
  await eventually(() => page.getByLabel("Or paste a netlist").inputValue()).toBe("// not yet finished");
  await page.getByLabel("Design").selectOption("mul/compressor");
  await shows(page, table);
  await page.getByLabel("cell", { exact: true }).selectOption("akbari4");
  await shows(page, "akbari4");
  await page.getByLabel("cell", { exact: true }).selectOption("your table");
  await shows(page, table);
});

test("a netlist that is too large for a link survives the other tab and a reload, and Copy link says so", async () => {
  const [spec, random] = ["mul/drum:width=6,k=3", new Random(1)];
  const noise = Array.from({ length: 30_000 }, () => `# ${random.word() >>> 0}\n`).join("");
  const page = await visit("#circuit=add/loa:width=4", { permissions: ["clipboard-read", "clipboard-write"] });
  await upload(page, "Large.blif", noise + blifOf(spec));
  await showsErrorsOf(page, spec);
  await button(page, "Pin to compare").click();
  await button(page, "Copy link").click();
  await page.getByText("A link cannot hold Large.blif").waitFor();
  await page.reload();
  await showsErrorsOf(page, spec);

  const stranger = await visit(new URL(page.url()).hash);
  await stranger.getByRole("alert").getByText("only the browser that read it").first().waitFor();

  await button(page, "Catalogue").click();
  await shows(page, "add/loa");
  await button(page, "Copy link").click();
  await page.getByText("The link cannot hold the pin Large.blif").waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/#circuit=add\/loa:width=4$/);
  await page.reload();
  await button(page, "Your netlist").click();
  await showsErrorsOf(page, spec);
});

test("pins keep their names over a reload, even two of one file name, and can be renamed", async () => {
  const page = await visit("#circuit=add/loa:width=4");
  for (const spec of ["mul/drum:width=4,k=2", "mul/udm:width=4", "mul/mitchell:width=4"]) {
    await upload(page, "myMul.blif", blifOf(spec));
    await showsErrorsOf(page, spec);
    await button(page, "Pin to compare").click();
  }
  await eventually(() => chartOf(page, "Pinned circuits")).toContain("3 circuits");
  await button(page, "Unpin myMul.blif").click();
  await button(page, "Rename myMul.blif (3)").click();
  await enter(page.getByLabel("New name"), "logMul & <b>");
  await page.reload();
  await eventually(() => chartOf(page, "Pinned circuits")).toContain("logMul");
  expect(await pinNames(page)).toEqual(["myMul.blif (2)", "logMul & <b>"]);
});

test("a link that the first release wrote opens whole", async () => {
  const source =
    "netlist?name=m.aig&zip=UEsDBBQAAAAIAAAAISi6aSSw6wEAAMICAAAFAAAAbS5haWdVUG1r01AU5t7Ers02aufs28Adi04GMSZpk9ZCP9RW3QYDqQw_yD7cJnfNxbyUm9u5_ntPihkb4TlPnvP6JEysYDSCEdiIkW04XgEXMUD4huP3EZ8NZ-ghfKOmHdDDPUIbOqm9qBBa3TuhVG9pXXqC2dPH7DlmSVPr1o72mxqtUEI1vaITet40m4R-r15VCSVVHaNWqXeO2q8OCW0fdHDHm8ppjdB31abWMLp6_SWhnf06znQaxy2MrW4bn-7rt40PvVb9I6FnnWOL0PfQtjGeCRvYb_vWEA6yg-wiu8h95D7yAJa7uodc1H3koj5Exnpmg-T5JlZFU-aUAjsztxTYnvVLUcwMSjFA4ZXCQ-GXwkcxLMXw1giMmZDBRqgxJJv4Uyg3yfivCFU0GZh_Jq7JwpDLiQyY8U1myRh-WnDB8ognwoSFBZcWfGERk8DSsKgteMhM6M0XN9djmMJ8m7JEBLBg6YrDTboULOchXONxsY4Fl3CXSZiu1zJ7EAlTvHiPRcCUyNK8Z8LlbDadg2s7ngksh5DngRRLXCFSuLDgSuDi4h7PxSo14es9ize74Z2hJ8sgu3t-RwoVJVyhuf8_oDj3I5qDinBZbqJbcc9lLtR2NxsvuVT4behlZPzCacVTWG7RCH9ggbKMf1BLAQIUABQAAAAIAAAAISi6aSSw6wEAAMICAAAFAAAAAAAAAAAAAAAAAAAAAABtLmFpZ1BLBQYAAAAAAQABADMAAAAOAgAAAAA&op=mul";
  const page = await visit(`#circuit=${encodeURIComponent(source)}&pin=mul/udm:width=4&map=mred&x=wce`);
  await showsErrorsOf(page, "mul/drum:width=4,k=2");
  expect(await chartOf(page, "Error map")).toContain("relative");
  expect(await chartOf(page, "Pinned circuits")).toContain("against worst-case error");
});
