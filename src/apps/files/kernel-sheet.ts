import { Numbers } from "../../formats/csv/numbers.js";
import { withSheet } from "../../formats/csv/sheet.js";
import { checkLimit } from "../../formats/limits.js";
import { isNpy } from "../../formats/npy.js";
import { bytesOf, textOf, type SourceFile } from "../../formats/source.js";
import { MOST_WEIGHTS } from "../kernel.js";

/** As in `h = [1 2; 3 4] / 10;` or `array([[1, 2], [3, 4]], dtype=int8)`. */
const MATRIX =
  /^\s*(?:\w+\s*=\s*)?(?:[a-z][\w.]*\()?\[(.*)\](?:(?:,\s*dtype=[\w.]+)?\))?(?:\s*\/\s*([1-9]\d*))?[\s;]*$/is;
const FRACTION = /(?<![\w./])(\d+(?:\.\d*)?)\/([1-9]\d*(?:\.\d*)?)(?![\w./])/g;

export async function parseKernel(file: SourceFile): Promise<number[][]> {
  const { content, divisor } = isNpy(bytesOf(file)) ? { content: file.content, divisor: 1 } : plainSheet(textOf(file));
  const batches = withSheet(
    { name: file.name, content },
    async function* (sheet) {
      const numbers = new Numbers(sheet, [], { radix: 10 });
      const { length } = sheet.sample[0].cells;
      for await (const rows of sheet.batches) {
        yield rows.map((row) => {
          if (row.cells.length !== length)
            throw numbers.fault(row, `this row has ${row.cells.length} weights, and the first has ${length}`);
          return row.cells.map((_, column) => numbers.real(row, column) / divisor);
        });
      }
    },
    { radix: 10 },
  );
  let kernel: number[][] = [];
  for await (const rows of batches) {
    kernel = kernel.concat(rows);
    checkLimit(file.name, kernel.length, MOST_WEIGHTS, "weights");
  }
  return kernel;
}

/** The text without brackets or fractions, and what all its numbers are to be divided by. */
function plainSheet(text: string): { content: string; divisor: number } {
  const [, matrix = isBareMatrix(text) ? text : undefined, divisor = "1"] = MATRIX.exec(text) ?? [];
  const content = (matrix === undefined ? text : sheetOf(matrix)).replace(FRACTION, (_, top: string, bottom: string) =>
    String(Number(top) / Number(bottom)),
  );
  return { content, divisor: Number(divisor) };
}

/** In `1 2 1; 2 4 2` a semicolon ends a row, where in a sheet it ends a cell. A blank before three digits may group thousands. */
const isBareMatrix = (text: string): boolean =>
  text.includes(";") && /^[\d\s,;./+e−-]+$/i.test(text) && /[\d.],? +(?!\d{3}\b)[\d.+−-]/.test(text);

/** What stands between a matrix's outer brackets, with a line for each row. */
function sheetOf(matrix: string): string {
  // NumPy wraps a long row, and JSON may give each number a line.
  const isNested = matrix.includes("[");
  const lines = matrix.replace(/\s+/g, (blank) => (blank.includes("\n") && !isNested ? "\n" : " "));
  const rows = lines
    .replace(/ ?,\s| ,/g, ", ")
    .split(/\][ ,;]*\[|;\s?|\n/)
    .map((row) => row.replace(/^[ []+|(?<![ ,\]])[ ,\]]+$/g, ""));
  // Where blanks part the numbers, a comma within one is a decimal comma.
  const separator = rows.some((row) => /[^,] /.test(row)) ? "\t" : ",";
  return rows.map((row) => row.replace(/,? +/g, separator)).join("\n");
}
