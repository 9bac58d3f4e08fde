import { address } from "../../model/address.ts";
import { listed } from "../../model/listed.ts";
import { sentencesIn } from "../../report/words.ts";
import { JOBS } from "../jobs.ts";
import type { Context } from "../job.ts";
import { problemsFor } from "../problems.ts";

/** Warnings that an input may have been misread. Each is cut to two sentences, since a briefing needs no remedy. */
export const inputCautions = ({ inputs }: Context): string[] =>
  problemsFor(JOBS.briefing, inputs).flatMap(({ message, harmless }) =>
    harmless ? [] : sentencesIn(message).slice(0, 2).join(" "),
  );

/** The same for a chief, who is told only which data to have checked. Nothing if there is no such warning. */
export function inputWarning({ inputs }: Context): string | undefined {
  // The briefing itself names the positions that are taken to be immaterial.
  const told = inputs.corps.immaterial.map(({ codeCell }) => address(codeCell));
  const tables = problemsFor(JOBS.briefing, inputs)
    .filter(
      ({ harmless, cells }) => !harmless && !(cells.length > 0 && cells.every((cell) => told.includes(address(cell)))),
    )
    .map(({ table }) => table.replace(/ SD$/, "").toLowerCase());
  if (tables.length === 0) return undefined;
  return `Some data on ${listed([...new Set(tables)])} may have been misread. Have it checked before you rely on these numbers.`;
}
