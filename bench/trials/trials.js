// Reproduces the manual's tables of trials on the built product: `npm run trials -- NAME [PATH]`.
import { city } from "./city.js";
import { confidence } from "./confidence.js";
import { paper } from "./paper.js";
import { ranges } from "./ranges.js";

const TRIALS = { ranges, city, paper, confidence };
const [name, path] = process.argv.slice(2);

if (!Object.hasOwn(TRIALS, name) || (name === "city" && !path)) {
  console.error(
    "Name a trial: ranges, paper, confidence, or city with the path of its History.csv or of the folder that holds it.",
  );
  process.exit(2);
}
await TRIALS[name](path);
