import { sentencesIn } from "../../report/words.ts";
import { JOBS } from "../jobs.ts";
import type { Context } from "../job.ts";
import { problemsFor } from "../problems.ts";

/** Warnings that an input may have been misread. Each is cut to two sentences, since a briefing needs no remedy. */
export const inputCautions = ({ inputs }: Context): string[] =>
  problemsFor(JOBS.briefing, inputs).flatMap(({ message, harmless }) =>
    harmless ? [] : sentencesIn(message).slice(0, 2).join(" "),
  );
