// Writes the API reference and the listing of the public surface from build/types. With --check, it compares instead.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { format, resolveConfig } from "prettier";
import ts from "typescript";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ name: manifest.name + path.slice(1), file: resolve(types) }));
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve("build/types"));
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isTopLevel = (node) => !ts.isSourceFile(node) && ts.isSourceFile(statementOf(node).parent);
const byName = (x, y) => x.name.localeCompare(y.name, "en");
const docOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));

const modules = entries.map(({ name, file }) => {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { name, exported: symbols.map((symbol) => ({ name: symbol.name, symbol: original(symbol) })).sort(byName) };
});
const exported = new Set(modules.flatMap((module) => module.exported.map(({ symbol }) => symbol)));

/** The types that exports mention but that cannot be imported. A change to one still changes the surface. */
function supportingTypes() {
  const found = new Set(exported);
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && original(symbol).declarations?.some((at) => isOurs(at) && isTopLevel(at)))
      found.add(original(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of found) symbol.declarations.forEach(visit);
  return [...found].filter((symbol) => !exported.has(symbol)).sort(byName);
}

const tidy = (text) => text.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]*"\)\./g, "");
const bare = (symbol) =>
  symbol.declarations.map((node) =>
    tidy(printer.printNode(ts.EmitHint.Unspecified, statementOf(node), node.getSourceFile())),
  );
const commented = (symbol) => symbol.declarations.map((node) => tidy(statementOf(node).getText()));

function listing(supporting) {
  const sections = [
    ...modules.map(({ name, exported }) => [
      `== ${name}`,
      ...exported.flatMap(({ name, symbol }) => [...(name === symbol.name ? [] : [`as ${name}:`]), ...bare(symbol)]),
    ]),
    ["== Mentioned above, but not exported", ...supporting.flatMap(bare)],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function reference(supporting) {
  const code = (lines) => ["```ts", ...lines, "```"].join("\n");
  const tagText = ({ name, text }) => {
    const body = ts.displayPartsToString(text);
    return name === "example" ? `Example:\n\n${code([body])}` : body.replace(/^\w+/, "`$&`:");
  };
  const item = ({ name, symbol }) => [
    `### \`${name}\``,
    docOf(symbol),
    code(commented(symbol)),
    ...symbol.getJsDocTags(checker).map(tagText),
  ];
  const isValue = ({ symbol }) => Boolean(symbol.flags & ts.SymbolFlags.Value);
  const contents = modules.map(({ name, exported }) => {
    const links = exported.filter(isValue).map(({ name }) => `[\`${name}\`](#${name.toLowerCase()})`);
    return `- \`${name}\`: ${links.join(", ")}`;
  });
  return [
    "# API reference",
    "`npm run api` generates this page from the doc comments. [Embedding](embedding.md) says where each entry point runs.",
    contents.join("\n"),
    ...modules.flatMap(({ name, exported }) => [
      `## \`${name}\``,
      ...[...exported.filter(isValue), ...exported.filter((entry) => !isValue(entry))].flatMap(item),
    ]),
    "## Supporting types",
    "The declarations above mention these. They cannot be imported, and their names may change.",
    code(supporting.flatMap(commented)),
  ].join("\n\n");
}

const supporting = supportingTypes();
const files = {
  "docs/api-listing.txt": listing(supporting),
  "docs/api.md": await format(reference(supporting), { ...(await resolveConfig("docs/api.md")), parser: "markdown" }),
};
const problems = [
  ...ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  ...[...exported].filter((symbol) => !docOf(symbol)).map(({ name }) => `${name} is exported without a doc comment`),
];
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text)
    problems.push(`${path} is out of date: run npm run api, and review the change`);
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
