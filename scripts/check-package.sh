#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from the last commit, and uses it as a stranger would.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$checkout" && npm pack --silent --pack-destination "$scratch" >/dev/null)
for source in "$scratch"/*.tgz "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"; do
  cd "$(mktemp -d -p "$scratch")"
  echo '{ "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund "$source"
  npx --no ofm example example.xlsx
  npx --no ofm solve example.xlsx --json --out solved.xlsx | grep '"objective": 0.015298'
  test -s node_modules/objective-force/dist/web/index.html
  cat >use.ts <<'USE'
import { solve } from "objective-force";
const { json } = await solve("solved.xlsx");
const hires: number[] = json.status === "infeasible" ? [] : json.hires.map(({ count }) => count);
if (hires.join() !== "8,20,10,85,5") throw new Error(`Wrong hires: ${hires.join()}`);
USE
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
  node use.js
done
echo "The package works when installed."
