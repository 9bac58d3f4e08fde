import js from "@eslint/js";
import officeAddins from "eslint-plugin-office-addins";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

/** Imports run one way: each folder of src, and the folders that it may import. */
const LAYERS = {
  model: [],
  solver: [],
  workbook: ["model"],
  analysis: ["model", "solver"],
  input: ["model", "workbook"],
  report: ["model", "workbook", "analysis"],
  files: ["workbook", "input"],
  jobs: ["model", "solver", "workbook", "analysis", "input", "report"],
  workers: ["solver", "workbook", "analysis", "jobs"],
  cli: ["model", "solver", "workbook", "analysis", "input", "report", "files", "jobs", "workers"],
  library: ["workbook", "analysis", "input", "report", "files", "jobs", "workers"],
  taskpane: ["model", "workbook", "analysis", "input", "report", "jobs", "workers"],
};

const borders = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${barred.join("|")})/`,
      message: `${layer} may import only: ${allowed.join(", ") || "nothing"}.`,
    },
    ...(layer === "solver" ? [] : [{ regex: "^highs", message: "Only solver imports HiGHS." }]),
    ...(layer === "model" ? [{ regex: "^[^.]", message: "model imports no package." }] : []),
  ];
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

const OFFICE = ["src/workbook/excel/**", "src/taskpane/office.ts"];

export default ts.config(
  { ignores: ["dist", "site"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: { ...globals.jest, ...globals.browser } } },
  { files: ["bench/waiting.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      // An async function without await is how a plain one meets an async interface.
      "@typescript-eslint/require-await": "off",
    },
  },
  ...borders,
  {
    files: ["src/**"],
    ignores: OFFICE,
    rules: { "no-restricted-globals": ["error", "Office", "Excel", "OfficeExtension"] },
  },
  {
    files: OFFICE,
    plugins: { "office-addins": officeAddins },
    rules: Object.fromEntries(Object.keys(officeAddins.rules).map((rule) => [`office-addins/${rule}`, "error"])),
  },
  {
    files: ["src/taskpane/**/*.tsx"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  {
    files: ["src/taskpane/unsupported.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script", globals: globals.browser },
  },
);
