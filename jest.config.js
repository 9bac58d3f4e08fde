import { availableParallelism } from "node:os";

const common = {
  transform: { "\\.(tsx?|m?js)$": "@swc/jest" },
  // These come only as ES modules.
  transformIgnorePatterns: ["node_modules/(?!d3-|internmap|@noble)"],
  // A global looked up through Jest's sandbox is slow enough to matter in the numerical tests.
  sandboxInjectedGlobals: [
    "Math",
    "Number",
    "String",
    "Boolean",
    "Array",
    "Object",
    "Map",
    "Set",
    "JSON",
    "Symbol",
    "Infinity",
    "Float64Array",
    "Int32Array",
    "Uint8Array",
    "Uint16Array",
  ],
  setupFiles: ["./test/support/wasm.js"],
};

/** Jest runs a project's setup only if one of its tests is chosen. */
const withBrowser = { ...common, globalSetup: "./test/support/setup-browser.js" };

const LONG = "\\.long\\.test\\.js$";

export default {
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: Math.min(6, availableParallelism()),
  testTimeout: 240_000,
  globalSetup: "./test/support/setup.js",
  globalTeardown: "./test/support/teardown.js",
  coverageProvider: "v8",
  collectCoverageFrom: ["src/**/*.{ts,tsx}", "!**/*.d.ts"],
  coverageReporters: ["text-summary", "html"],
  projects: [
    {
      ...common,
      displayName: "unit",
      // With src, coverage counts the files that no test loads.
      roots: ["src", "test"],
      testPathIgnorePatterns: ["/test/taskpane/", "/test/peers/", LONG],
    },
    { ...withBrowser, displayName: "browser", roots: ["test/taskpane"], testPathIgnorePatterns: [LONG] },
    { ...withBrowser, displayName: "long", roots: ["test"], testRegex: LONG },
    { ...common, displayName: "peers", roots: ["test/peers"] },
  ],
};
