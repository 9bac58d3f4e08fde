import { sentencesIn } from "../../report/words.ts";
import { JOBS } from "../jobs.ts";
import type { Context } from "../job.ts";
import { problemsFor } from "../problems.ts";

/** What was read in a way that could be wrong. A colonel needs the fact, and not the remedy. */
export const inputCautions = ({ inputs }: Context): string[] =>
  problemsFor(JOBS.briefing, inputs).flatMap(({ message, harmless }) =>
    harmless ? [] : sentencesIn(message).slice(0, 2).join(" "),
  );
