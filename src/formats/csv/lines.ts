import { checkLimit, LIMITS } from "../limits.js";
import { isNpy, NPY_HEADER_BYTES } from "../npy.js";
import { encodingOf, joinBytes, malformed, plainLines, withoutPadding, zeroBytes } from "../source.js";

/** A file that is read piece by piece. */
export interface SourceStream {
  readonly name: string;
  readonly content: string | Uint8Array | AsyncIterable<Uint8Array>;
}

/** A line with something on it. One with a line break inside a quoted cell counts as a single line. */
export interface Line {
  readonly number: number;
  readonly text: string;
}

const MOST_LINES_IN_A_CELL = 20;
const OPEN_QUOTE = /(?:^|[,;\t])"(?:[^"]|"")*$/;

const TELLING_BYTES = 512;

/** Enough of a file's start to tell its format and its encoding, and what yields the rest. */
export async function openStream({
  content,
}: SourceStream): Promise<{ start: string | Uint8Array; rest: AsyncGenerator<Uint8Array> }> {
  const isWhole = typeof content === "string" || content instanceof Uint8Array;
  const rest = (async function* () {
    if (!isWhole) yield* content;
  })();
  if (isWhole) return { start: content, rest };
  let start: Uint8Array = new Uint8Array();
  while (start.length < (isNpy(start) ? NPY_HEADER_BYTES : TELLING_BYTES)) {
    const next = await rest.next();
    if (next.done) break;
    start = joinBytes(start, next.value);
  }
  return { start, rest };
}

/** The lines of a file in batches, in memory that does not grow with its length. */
export async function* linesOf(
  name: string,
  start: string | Uint8Array,
  pieces: AsyncIterable<Uint8Array>,
): AsyncGenerator<Line[]> {
  let number = 0;
  let rest = "";
  let open: Line | undefined;
  let padded: number | undefined;
  const unclosed = (line: Line): Error => malformed(`${name}:${line.number}`, "a quoted cell is never closed");
  for await (const piece of textPieces(name, start, pieces)) {
    // A carriage return at the end may be half of a line end.
    const held = /\r*$/.exec((rest + piece).slice(-2))![0];
    const texts = plainLines((rest + piece).slice(0, -held.length || undefined)).split("\n");
    rest = texts.pop()! + held;
    checkLimit(`${name}:${number + texts.length + 1}`, rest.length, LIMITS.lineLength, "characters in a line");
    const lines: Line[] = [];
    for (let text of texts) {
      number++;
      if (padded !== undefined || text.includes("\0") || text.includes("\x1a")) {
        // A run of zero bytes is padding if nothing follows it.
        const bare = withoutPadding(text, true);
        if (bare === undefined || (padded !== undefined && bare.trim() !== ""))
          throw zeroBytes(`${name}:${padded ?? number}`);
        if (withoutPadding(text, false) === undefined) padded ??= number;
        text = bare;
      }
      const line = open ? { number: open.number, text: `${open.text} ${text}` } : { number, text: text.trimEnd() };
      open =
        line.text.includes('"') && line.text.split('"').length % 2 === 0 && OPEN_QUOTE.test(line.text)
          ? line
          : undefined;
      if (open && number - open.number > MOST_LINES_IN_A_CELL) throw unclosed(open);
      if (!open && /[^\s,;"|]/.test(line.text)) lines.push(line);
    }
    yield lines;
  }
  if (open) throw unclosed(open);
}

async function* textPieces(
  name: string,
  start: string | Uint8Array,
  rest: AsyncIterable<Uint8Array>,
): AsyncGenerator<string> {
  if (typeof start === "string") yield start;
  else {
    if (start[0] === 0x50 && start[1] === 0x4b && start[2] === 3)
      throw malformed(name, "this is a workbook or an archive: save the sheet as CSV, or one array with numpy.save");
    const decoder = new TextDecoder(encodingOf(start));
    yield decoder.decode(start, { stream: true });
    for await (const bytes of rest) yield decoder.decode(bytes, { stream: true });
    yield decoder.decode();
  }
  yield "\n";
}
