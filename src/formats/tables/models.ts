// A model in a programming language is never run. Its author is told how to save its results.
import type { InexactError } from "../../support/errors.js";
import { extensionOf, malformed, type SourceFile } from "../source.js";

const C =
  'for (int a = 0; a < 256; a++) for (int b = 0; b < 256; b++) printf("%d,%d,%ld\\n", a, b, (long)model(a, b));';
const MATLAB = "[b, a] = meshgrid(0:255); dlmwrite('table.csv', arrayfun(@model, a, b), 'precision', 16)";
const PYTHON = 'for a in range(256): print(*(int(model(a, b)) for b in range(256)), sep=",")';

const LANGUAGES: readonly (readonly [extension: RegExp, what: string, recipe: string])[] = [
  [/^\.(c|cc|cpp|cxx|cu|h|hpp)$/, "a program in C or C++", C],
  [/^\.(m|mlx)$/, "a MATLAB program", MATLAB],
  [/^\.mat$/, "a MATLAB workspace", "dlmwrite('table.csv', results, 'precision', 16)"],
  [/^\.(py|pyx|ipynb)$/, "a Python program", PYTHON],
];

export const isModel = (name: string): boolean => LANGUAGES.some(([extension]) => extension.test(extensionOf(name)));

export function modelRefusal({ name }: SourceFile): InexactError {
  const [, what, recipe] = LANGUAGES.find(([extension]) => extension.test(extensionOf(name)))!;
  return malformed(name, `this is ${what}, which is not run`, {
    advice: [
      `Save its results for every input as a table in a .csv file, and give that. For two operands of 8 bits: ${recipe}`,
    ],
  });
}
