// Node takes longer to find and load the command line's few hundred modules than to solve a plan. So the command and its
// worker are bundled, in chunks that load when a command needs them. The library stays as tsc writes it.
import { build } from "esbuild";

await build({
  entryPoints: { main: "src/cli/main.ts", "node-worker": "src/workers/node-worker.ts" },
  outdir: "dist/node/cli",
  chunkNames: "chunk-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // These look at their own paths.
  external: ["highs", "write-file-atomic"],
  // For the packages that are still CommonJS.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
