#!/usr/bin/env bash
# Installs the package outside the checkout, and uses it as a stranger would: from a tarball of the last build, and from
# the last commit, which npm builds afresh.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_and_plan() {
  cd "$(mktemp -d -p "$scratch")"
  echo '{ "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund "$1"
  npx --no ofm example example.xlsx
  npx --no ofm solve example.xlsx --json --out solved.xlsx | grep '"objective": 0.015298'
  npx --no ofm plan example.xlsx --json --out planned.xlsx | grep -c '"mission": {'
  test -s node_modules/objective-force/dist/web/index.html
  cp "$checkout"/test/package/*.ts .
  compile released.ts types.ts
  node released.js
}

compile() { "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 "$@"; }

run_the_manuals_example() {
  sed -n '/^```ts$/,/^```$/{/^```/!p;}' node_modules/objective-force/docs/library.md >example.ts
  compile --typeRoots "$checkout/node_modules/@types" --types node example.ts
  node example.js | grep 'FY[0-9]*: hire [1-9][0-9]* PA'
  test -s plan.xlsx
  test -s plan.pptx
}

(cd "$checkout" && npm pack --silent --ignore-scripts --pack-destination "$scratch" >/dev/null)
install_and_plan "$scratch"/*.tgz
run_the_manuals_example
install_and_plan "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
echo "The package works when installed."
