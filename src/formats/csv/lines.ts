import { checkLimit, LIMITS } from "../limits.js";
import { encodingOf, joinBytes, malformed, plainLines } from "../source.js";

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

/** The lines of a file in batches, in memory that does not grow with its length. */
export async function* linesOf(source: SourceStream): AsyncGenerator<Line[]> {
  let number = 0;
  let rest = "";
  let open: Line | undefined;
  const unclosed = (line: Line): Error => malformed(`${source.name}:${line.number}`, "a quoted cell is never closed");
  for await (const piece of textPieces(source)) {
    // A carriage return at the end may be half of a line end.
    const held = /\r*$/.exec((rest + piece).slice(-2))![0];
    const texts = plainLines((rest + piece).slice(0, -held.length || undefined)).split("\n");
    rest = texts.pop()! + held;
    checkLimit(`${source.name}:${number + texts.length + 1}`, rest.length, LIMITS.lineLength, "characters in a line");
    const lines: Line[] = [];
    for (const text of texts) {
      number++;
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

async function* textPieces({ name, content }: SourceStream): AsyncGenerator<string> {
  if (typeof content === "string") yield content;
  else {
    let decoder: TextDecoder | undefined;
    let start: Uint8Array = new Uint8Array();
    const begin = (): string => {
      if (start[0] === 0x50 && start[1] === 0x4b && start[2] === 3)
        throw malformed(name, "this is a workbook or an archive: save the sheet as CSV");
      return (decoder = new TextDecoder(encodingOf(start))).decode(start, { stream: true });
    };
    for await (const bytes of content instanceof Uint8Array ? [content] : content) {
      if (decoder) yield decoder.decode(bytes, { stream: true });
      else if ((start = joinBytes(start, bytes)).length >= 512) yield begin();
    }
    yield (decoder ? "" : begin()) + decoder!.decode();
  }
  yield "\n";
}
