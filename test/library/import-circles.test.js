import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import { noImportCircles } from "../../scripts/import-circles.js";
import { scratchFolder } from "../support/cli.js";

test("the linter finds a circle through types and imports on demand, and passes a shared import", () => {
  const cwd = scratchFolder();
  const files = {
    "a.ts": 'import { d } from "./d.js";\nimport { b } from "./b.js";\n',
    "b.ts": 'import type {\n  C,\n} from "./c.js";\nimport { d } from "./d.js";\n',
    "c.ts": 'const a = await import("./a.js");\n',
    "d.ts": "export const d = 1;\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const plugins = { local: { rules: { circles: noImportCircles } } };
  const config = { files: ["*.ts"], plugins, rules: { "local/circles": "error" } };
  expect(new Linter({ cwd }).verify(files["a.ts"], config, join(cwd, "a.ts"))).toMatchObject([
    { line: 2, message: "This import closes a circle: b.ts > c.ts > a.ts." },
  ]);
});
