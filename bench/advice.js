// Follows the product's advice for ten years in simulated forces, beside three rules of thumb that meet the same luck.
// `node bench/advice.js [CASE...] [--first-seed N]`. The plan was tuned on seeds under 100, so those are not reported.
import { deviation, least, mean, sum } from "d3-array";
import { parseArgs } from "node:util";
import { CASES } from "./advice/cases.js";
import { GOALS, YEARS, follow, startOf } from "./advice/loop.js";
import { forecastIn, mission } from "./advice/product.js";
import { RULES_OF_THUMB } from "./advice/rules.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { "first-seed": { type: "string", default: "1000" } },
});
const names = positionals.length > 0 ? positionals : Object.keys(CASES);
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown) throw new Error(`There is no case "${unknown}". Choose from ${Object.keys(CASES).join(", ")}.`);

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const printHeadings = (...headings) => console.log(`\n| ${headings.join(" | ")} |\n${"|---".repeat(headings.length)}|`);
const standardError = (numbers) => deviation(numbers) / Math.sqrt(numbers.length);
const withError = (numbers, digits = 0) =>
  `${mean(numbers).toFixed(digits)} ± ${standardError(numbers).toFixed(digits)}`;
const meanOf = (runs, key) => mean(runs, (run) => run[key]);

/** The text, marked if it misses its target. */
function judged(text, met) {
  if (!met) process.exitCode = 1;
  return met ? text : `${text} MISSED`;
}

/** The ratio of two policies' mean scores, with the standard error that their pairing gives it. */
function ratioTo(ours, theirs) {
  const ratio = meanOf(ours, "score") / meanOf(theirs, "score");
  const residuals = ours.map(({ score }, world) => score - ratio * theirs[world].score);
  return { ratio, text: `${ratio.toFixed(2)} ± ${(standardError(residuals) / meanOf(theirs, "score")).toFixed(2)}` };
}

function printCase({ title, atMost, colonelsWithin = Infinity }, { Plan: ours, ...rules }) {
  const best = least(Object.values(rules), (runs) => meanOf(runs, "score"));
  for (const [policy, runs] of Object.entries({ ...rules, Plan: ours })) {
    const isOurs = runs === ours;
    const figure = (key, digits) => withError(runs.map((run) => run[key]), digits); // prettier-ignore
    const { ratio, text } = ratioTo(runs, best);
    const isSteadier = [rules.Manual, rules.Ahead].every(
      (theirs) => meanOf(runs, "opportunitySwing") < meanOf(theirs, "opportunitySwing"),
    );
    printRow(
      policy === "Steady" ? `${title} (${runs.length})` : "",
      policy,
      figure("score"),
      judged(text, !isOurs || ratio <= atMost),
      figure("unfilled"),
      judged(figure("hireSwing", 1), !isOurs || runs.every(({ keptRamp }) => keptRamp)),
      judged(figure("opportunitySwing", 1), !isOurs || isSteadier),
      judged(figure("colonelsOver", 1), !isOurs || Math.abs(meanOf(runs, "colonelsOver")) <= colonelsWithin),
    );
  }
}

/** Each goal in each year of each world, as it was forecast at the start and as it came out. */
const outcomesOf = (forecasts, runs) =>
  runs.flatMap(({ years }, world) =>
    years.flatMap(({ over }, year) =>
      forecasts[world].years[year].goals.map((goal, at) => ({
        ...goal,
        year: year + 1,
        actual: goal.target + over[at],
      })),
    ),
  );

function printForecast(title, outcomes, isJudged) {
  const held = [1, 5, YEARS].map((when) => {
    const share = mean(outcomes, ({ year, p5, p95, actual }) =>
      year === when ? Number(p5 <= actual && actual <= p95) : undefined,
    );
    return judged(`${Math.round(100 * share)}%`, !isJudged || (share >= 0.85 && share <= 0.95));
  });
  const misses = GOALS.map((name) => {
    const own = outcomes.filter(({ goal }) => goal === name);
    const ratio = sum(own, ({ miss }) => miss) / sum(own, ({ actual, target }) => Math.abs(actual - target));
    return judged(ratio.toFixed(2), Math.abs(ratio - 1) <= 0.3);
  });
  printRow(title, ...held, ...misses);
}

printHeadings(
  "World",
  "Policy",
  "Score",
  "To the best rule",
  "Unfilled",
  "Swing of hires",
  "Swing of opportunity",
  "Colonels over",
);
const forecasted = [];
for (const name of names) {
  const each = CASES[name];
  const first = Number(values["first-seed"]) + 1_000 * Object.keys(CASES).indexOf(name);
  const runs = {};
  const forecasts = [];
  for (let seed = first; seed < first + each.worlds; seed++) {
    for (const [policy, make] of Object.entries({ ...RULES_OF_THUMB, Plan: mission })) {
      runs[policy] ??= [];
      runs[policy].push(await follow(each, await startOf(each, seed), make()));
    }
    // A forecast cannot be blamed for a truth that nobody has told it.
    if (!each.truth) forecasts.push(await forecastIn(each, await startOf(each, seed)));
  }
  printCase(each, runs);
  if (!each.truth) forecasted.push({ title: each.title, outcomes: outcomesOf(forecasts, runs.Plan) });
}

printHeadings("Forecast", "In range, year 1", "Year 5", "Year 10", ...GOALS.map((goal) => `Miss of ${goal}`));
for (const { title, outcomes } of forecasted) printForecast(title, outcomes, false);
// One case has too few worlds to tell 85% from 90%.
if (names.length === Object.keys(CASES).length)
  printForecast(
    "All of these",
    forecasted.flatMap(({ outcomes }) => outcomes),
    true,
  );
console.log(`\nTook ${(performance.now() / 60_000).toFixed(1)} minutes.`);
