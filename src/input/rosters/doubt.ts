import type { Problem } from "../problems.ts";

/** How many doubts a result quotes. */
const MOST_QUOTED = 2;

/** Why the rosters are in doubt, in a few sentences. `firstStep` is the first fiscal year whose losses are counted. */
export function doubtIn(problems: readonly Problem[], firstStep = 0): string | undefined {
  const doubts = problems.flatMap(({ doubt }) =>
    doubt && (doubt.fiscalYear ?? Infinity) >= firstStep ? doubt.text : [],
  );
  const more = doubts.length > MOST_QUOTED ? ["OFM Rates Summary lists more."] : [];
  return [...doubts.slice(0, MOST_QUOTED), ...more].join(" ") || undefined;
}
