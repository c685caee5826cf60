// Writes the API reference and the listing of the public surface from build/types. With --check, it compares instead.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { format, resolveConfig } from "prettier";
import ts from "typescript";

const MOST_INLINE_CHOICES = 6;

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
const symbolAt = (node) => checker.getSymbolAtLocation(node) && original(checker.getSymbolAtLocation(node));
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

/** A type such as `keyof typeof TABLE`, spelt out as its choices, so that the table stays out of the surface. */
function choicesOf(node) {
  const isHidden = ts.isTypeReferenceNode(node) && !exported.has(symbolAt(node.typeName));
  if (!isHidden && !ts.isIndexedAccessTypeNode(node) && !ts.isTypeOperatorNode(node)) return undefined;
  const type = checker.getTypeFromTypeNode(node);
  const members = type.isUnion() ? type.types : [type];
  if (!members.every((member) => member.isStringLiteral())) return undefined;
  if (isHidden && members.length > MOST_INLINE_CHOICES) return undefined;
  const choices = members.map(({ value }) => JSON.stringify(value)).sort();
  return ts.isArrayTypeNode(node.parent) ? `(${choices.join(" | ")})` : choices.join(" | ");
}

/** The other declarations of ours that one mentions. */
function mentionsOf(symbol) {
  const found = new Set();
  const visit = (node) => {
    const mentioned = ts.isIdentifier(node) && symbolAt(node);
    if (mentioned?.declarations?.some((at) => isOurs(at) && isTopLevel(at))) found.add(mentioned);
    if (!choicesOf(node)) ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  return [...found].filter((other) => other !== symbol);
}

/** The types that exports mention but that cannot be imported. A change to one still changes the surface. */
function supportingTypes() {
  const found = new Set(exported);
  for (const symbol of found) for (const other of mentionsOf(symbol)) found.add(other);
  return [...found].filter((symbol) => !exported.has(symbol)).sort(byName);
}

function textOf(node) {
  const choices = choicesOf(node);
  if (choices) return choices;
  const source = node.getSourceFile().text;
  let [text, end] = ["", node.getStart()];
  ts.forEachChild(node, (child) => {
    text += source.slice(end, child.getStart()) + textOf(child);
    end = child.end;
  });
  return text + source.slice(end, node.end);
}

const tidy = (text) => text.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]*"\)\./g, "");
const commented = (symbol) => symbol.declarations.map((node) => tidy(textOf(statementOf(node))));
const bare = (symbol) =>
  commented(symbol).map((text) => printer.printFile(ts.createSourceFile("", text, ts.ScriptTarget.Latest)).trim());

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

/** The anchor of each symbol's heading. As on GitHub, a heading that repeats another in lower case gets a number. */
function anchorsOf(symbols) {
  const slugs = symbols.map(({ name }) => name.toLowerCase());
  const earlier = (at) => slugs.slice(0, at).filter((slug) => slug === slugs[at]).length;
  return new Map(symbols.map((symbol, at) => [symbol, earlier(at) ? `${slugs[at]}-${earlier(at)}` : slugs[at]]));
}

function reference(supporting) {
  const isValue = ({ flags }) => Boolean(flags & ts.SymbolFlags.Value);
  const parts = modules.map(({ name, exported }) => {
    const symbols = exported.map(({ symbol }) => symbol);
    return { name, values: symbols.filter(isValue), types: symbols.filter((symbol) => !isValue(symbol)) };
  });
  const anchors = anchorsOf([...parts.flatMap(({ values, types }) => [...values, ...types]), ...supporting]);
  const link = (symbol) => `[\`${symbol.name}\`](#${anchors.get(symbol)})`;
  const code = (lines) => ["```ts", ...lines, "```"].join("\n");
  const tagText = ({ name, text }) => {
    const body = ts.displayPartsToString(text);
    return name === "example" ? `Example:\n\n${code([body])}` : body.replace(/^\w+/, "`$&`:");
  };
  const item = (symbol) => [
    `### \`${symbol.name}\``,
    docOf(symbol),
    code(commented(symbol)),
    mentionsOf(symbol).length > 0 ? `Uses ${mentionsOf(symbol).map(link).join(", ")}.` : "",
    ...symbol.getJsDocTags(checker).map(tagText),
  ];
  const summary = (symbol) =>
    `- ${link(symbol)}: ${
      docOf(symbol)
        .replace(/\s+/g, " ")
        .split(/(?<=\.) (?=[A-Z`])/)[0]
    }`;
  const contents = parts.map(
    ({ name, values }) => `- [\`${name}\`](#${name.replace("/", "")}): ${values.map(link).join(", ")}`,
  );
  return [
    "# API reference",
    "`npm run api` generates this page from the doc comments. [Embedding](embedding.md) says where each entry point runs.",
    "Start with [`design`](#design) and [`analyze`](#analyze). Each entry point opens with a line on each of its functions.",
    contents.join("\n"),
    ...parts.flatMap(({ name, values, types }) => [
      `## \`${name}\``,
      values.map(summary).join("\n"),
      ...[...values, ...types].flatMap(item),
    ]),
    "## Supporting types",
    "The declarations above mention these. They cannot be imported, and their names may change.",
    ...supporting.flatMap(item),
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
