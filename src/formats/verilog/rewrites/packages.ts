import { printable } from "../../source.js";
import { blank, inline, nextOutside, positionsOf, Refusal, splitOutside, type Token } from "../tokens.js";
import { chainOf, scopesOf, type Entity, type Scope } from "./scopes.js";

/** Declarations that stand or fall together: a package, or what one file declares outside all modules. */
interface Namespace {
  readonly prefix: string;
  readonly names: ReadonlyMap<string, Entity>;
}

/**
 * Yosys has no `import`, but lets every module see what is declared outside all packages. So the packages go, and each
 * of their members gets a name that nothing else has: `K` of `p` becomes `p$K`, wherever it is what `K` means.
 */
export function dissolvePackages(tokens: readonly Token[], fileOf: (token: Token) => unknown): void {
  const scopes = scopesOf(tokens);
  const nameOf = ({ start }: Scope): Token => tokens[nextOutside(tokens, start, ";") - 1];
  const packages = new Map<string | undefined, Namespace & Scope>();
  const copies: Scope[] = [];
  for (const scope of scopes.packages) {
    const name = nameOf(scope);
    const first = packages.get(name.name);
    const spelling = ({ start, end }: Scope): string => inline(tokens.slice(start, end)).replaceAll(" ", "");
    if (first && spelling(first) !== spelling(scope))
      throw new Refusal(name, `the package ${printable(name.text)} is defined twice, and differently`);
    if (first) copies.push(scope);
    else packages.set(name.name, { ...scope, prefix: name.text.replace(/\W/g, "_") });
  }

  const imports = new Map<Scope, { from: Token; member: Token }[]>();
  const hidden: Token[][] = copies.map(({ start, end }) => tokens.slice(start, end));
  for (const at of positionsOf(tokens, "import", "export")) {
    if (tokens[at + 2]?.text !== "::") continue;
    if (tokens[at].text === "export") throw new Refusal(tokens[at], "export from a package is not read");
    const end = nextOutside(tokens, at, ";");
    const items = splitOutside(tokens.slice(at + 1, end), ",").map(([from, , member]) => ({ from, member }));
    if (items.some(({ member }) => !member)) throw new Refusal(tokens[at], "syntax error in an import");
    const scope = scopes.scopeAt(at);
    imports.set(scope, [...(imports.get(scope) ?? []), ...items]);
    hidden.push(tokens.slice(at, end + 1));
  }
  const isHidden = new Set(hidden.flat());

  const imported = (scope: Scope, token: Token): Namespace | undefined => {
    const all = imports.get(scope) ?? [];
    // Files are compiled together, but what a file imports for itself comes first.
    const lists = scope.parent ? [all] : [all.filter(({ from }) => fileOf(from) === fileOf(token)), all];
    for (const [list, wanted] of lists.flatMap((list) => [token.text, "*"].map((text) => [list, text] as const))) {
      const sources = new Set(list.filter(({ member }) => member.text === wanted).map(({ from }) => from.name));
      const found = [...sources].filter((name) => packages.get(name)?.names.has(token.name!));
      if (found.length > 1)
        throw new Refusal(token, printable(`${token.text} is imported from both ${found[0]} and ${found[1]}`));
      if (found.length > 0) return packages.get(found[0]);
    }
    return undefined;
  };

  const outermost = fileNamespaces(tokens, scopes.outermost, fileOf);
  const rename = (token: Token, namespace: Namespace | undefined): void => {
    if (namespace)
      token.output = `${namespace.prefix}$${token.name!.replace(/\W/g, (mark) => `$${mark.charCodeAt(0)}`)}`;
  };
  tokens.forEach((token, at) => {
    if (!token.name || isHidden.has(token)) return;
    let namespace: Namespace | undefined;
    if (tokens[at - 1]?.text === "::" && at > 1) {
      const from = tokens[at - 2];
      namespace = from.text === "$unit" ? outermost(token) : packages.get(from.name);
      if (!namespace?.names.has(token.name))
        throw new Refusal(token, printable(`${from.text}::${token.text} is not defined; give the file of its package`));
      blank([from, tokens[at - 1]]);
    } else if (scopes.isUse(at) && (packages.size > 0 || scopes.outermost.names.size > 0)) {
      const { name } = token;
      const home = chainOf(scopes.scopeAt(at)).find((scope) => scope.names.has(name) || imported(scope, token));
      if (!home?.names.has(name)) namespace = home && imported(home, token);
      else if (home.kind === "package") namespace = packages.get(nameOf(home).name);
      else if (!home.parent) namespace = outermost(token);
    }
    rename(token, namespace);
  });

  for (const [name, entity] of scopes.outermost.names)
    for (const at of entity.places) if (name) rename(tokens[at], outermost(tokens[at]));
  for (const scope of packages.values()) {
    for (const { places } of scope.names.values()) for (const at of places) rename(tokens[at], scope);
    blank([...tokens.slice(scope.start, nextOutside(tokens, scope.start, ";") + 1), tokens[scope.end - 1]]);
    if (scope.isAutomatic) makeAutomatic(tokens.slice(scope.start, scope.end));
  }
  for (const span of hidden) blank(span);
}

/** Two files may each declare an `N` outside their modules. A name means that of its own file, or else the only one. */
function fileNamespaces(
  tokens: readonly Token[],
  { names }: Scope,
  fileOf: (token: Token) => unknown,
): (token: Token) => Namespace | undefined {
  const files = new Map<unknown, Namespace>();
  return (token) => {
    const homes = names.get(token.name!)?.places.map((at) => fileOf(tokens[at])) ?? [];
    const home = homes.includes(fileOf(token)) || homes.length === 0 ? fileOf(token) : homes[0];
    if (home !== fileOf(token) && new Set(homes).size > 1)
      throw new Refusal(token, `${printable(token.text)} is declared outside the modules of several files`);
    if (!files.has(home)) files.set(home, { prefix: `unit$${files.size}`, names });
    return files.get(home);
  };
}

function makeAutomatic(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "function", "task"))
    if (!/^(automatic|static)$/.test(tokens[at + 1].text)) tokens[at].output += " automatic";
}
