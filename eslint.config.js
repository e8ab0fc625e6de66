import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "target", "web/compiler/site", "web/editor/bundle"] },
  js.configs.recommended,
  typescript.configs.recommended,
  // `tsc` checks its names against the DOM's.
  { files: ["web/start.js"], rules: { "no-undef": "off" } },
  {
    // A test that forgets an `await` asserts nothing.
    files: ["web/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
  {
    // A case built by a `replace` that no longer matches tests something else, in silence.
    files: ["web/tests/**/*.ts"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["replace", "replaceAll"].map((property) => ({ property, message: "Use `replaced`, which checks." })),
      ],
    },
  },
);
