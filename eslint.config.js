import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noImportCircles } from "./scripts/import-circles.js";

/** A folder of src/ imports only from the folders before it. */
const LAYERS = [
  "support",
  "circuit",
  "logic",
  "blocks",
  "catalog",
  "formats",
  "runtime",
  "engine",
  "mapping",
  "analysis",
  "search",
  "apps",
  "networks",
  "reproduce",
  "report",
  "playground",
  "node",
  "cli",
];

const layerRules = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(index + 1).join("|")})/`,
            message: "Imports flow one way: see docs/architecture.md.",
          },
          ...(layer === "node" ? [] : [{ regex: "^node:", message: "Only src/node and src/cli may need Node." }]),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["build", "bench/as-bind/build"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/assembly/**/*.ts"],
    extends: [typescript.configs.recommended],
    // AssemblyScript's integer literals have 64 bits.
    rules: { "no-loss-of-precision": "off" },
  },
  layerRules,
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { local: { rules: { "no-import-circles": noImportCircles } } },
    rules: { "local/no-import-circles": "error" },
  },
  {
    files: ["src/playground/**/*.{ts,tsx}"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: `^(node:|(\\.\\./)+(${LAYERS.join("|")})/)`,
              message: "The page uses only the public API: import from inexact.",
            },
          ],
        },
      ],
    },
  },
);
