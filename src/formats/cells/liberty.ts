import { gunzipSync } from "fflate";
import { checkLimit, LIMITS } from "../limits.js";
import { malformed, quote, textOf, type SourceFile } from "../source.js";

/** A group of a Liberty file, such as `cell (NAND2X1) { … }`, with all that it holds. */
export interface LibertyGroup {
  readonly kind: string;
  readonly names: readonly string[];
  readonly line: number;
  /** Without quotes. The arguments of a complex attribute are joined by commas. */
  readonly attributes: Map<string, string>;
  readonly groups: LibertyGroup[];
}

const TOKEN = /(\s+|\\\s*\n|\/\*[^]*?(?:\*\/|$)|\/\/.*)|"([^"]*)"|([(){}:;,])|((?:[^\s(){}:;,"\\/]|\/(?![*/]))+|[^])/g;

interface Token {
  readonly text: string;
  readonly isMark: boolean;
  readonly line: number;
}

/** The `library` group of a Liberty file, which may be gzipped. */
export function parseLiberty(file: SourceFile): LibertyGroup {
  const tokens = tokensOf(textOf(unzipped(file)));
  const next = (): Token | undefined => tokens.next().value as Token | undefined;
  let token = next();
  const isAt = (mark: string): boolean => token?.isMark === true && token.text === mark;
  const open: LibertyGroup[] = [{ kind: "", names: [], line: 1, attributes: new Map(), groups: [] }];

  while (token) {
    const { text: name, isMark, line } = token;
    const group = open[open.length - 1];
    token = next();
    if (isMark && name === ";") continue;
    if (isMark && name === "}" && open.length > 1) {
      open.pop();
      continue;
    }
    const isSimple = isAt(":");
    if (token && (isMark || !(isSimple || isAt("("))))
      throw malformed(`${file.name}:${line}`, `this is not Liberty: unexpected ${quote(name)}`);
    const values: string[] = [];
    // The semicolon after a simple attribute is often left out.
    const goesOn = ({ line: at }: Token): boolean =>
      isSimple ? !isAt(";") && !isAt("}") && (at === line || values.length === 0) : !isAt(")");
    for (token = next(); token && goesOn(token); token = next()) if (!isAt(",")) values.push(token.text);
    if (!isSimple) token = next();
    if (isSimple || !isAt("{")) {
      group.attributes.set(name, values.join(isSimple ? " " : ","));
      continue;
    }
    token = next();
    group.groups.push(open[open.push({ kind: name, names: values, line, attributes: new Map(), groups: [] }) - 1]);
    checkLimit(file.name, open.length, LIMITS.nesting, "levels of groups");
  }
  if (open.length > 1)
    throw malformed(`${file.name}:${open[open.length - 1].line}`, "the file is cut off inside this group");
  const library = open[0].groups.find(({ kind }) => kind === "library");
  if (!library) throw malformed(file.name, "this is not Liberty: there is no library group");
  return library;
}

function unzipped(file: SourceFile): SourceFile {
  const { name, content } = file;
  if (typeof content === "string" || content[0] !== 0x1f || content[1] !== 0x8b) return file;
  const damaged = (): Error => malformed(name, "the gzipped file is damaged or cut off");
  // The last four bytes give the size, to which the inflating is held. Deflate packs at most 1,032 bytes into one.
  const size = content.subarray(-4).reduceRight((total, byte) => 256 * total + byte, 0);
  if (size > 1032 * content.length) throw damaged();
  checkLimit(name, size, LIMITS.fileBytes, "bytes");
  try {
    return { name, content: gunzipSync(content) };
  } catch {
    throw damaged();
  }
}

function* tokensOf(source: string): Generator<Token> {
  let line = 1;
  for (const [all, blank, quoted, mark, word] of source.matchAll(TOKEN)) {
    if (blank === undefined)
      yield { text: quoted?.replace(/\\\s*\n/g, "") ?? mark ?? word, isMark: mark !== undefined, line };
    for (let at = all.indexOf("\n"); at >= 0; at = all.indexOf("\n", at + 1)) line++;
  }
}
