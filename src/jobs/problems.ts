import type { Inputs } from "../input/inputs.ts";
import type { Problem } from "../input/problems.ts";
import { needsSources } from "../input/tables.ts";
import type { Job } from "./job.ts";

/** The problems in the tables that a job reads. */
export function problemsFor(job: Job, { problems, locations }: Inputs): Problem[] {
  const has = (table: string) => locations.some((location) => location.table === table);
  // Rates can be estimated, and their cells laid out, before the boards are entered.
  const ignorable = ({ table, unfilled }: Problem) =>
    table === "Promotions" && !job.tables.includes("Continuation") && (unfilled ?? !has(table));
  const tables = [
    "Settings",
    "Column Headings",
    ...(needsSources(job.tables) ? ["Sources"] : []),
    ...(job.stoppedBy ?? job.tables),
  ];
  return problems.filter((problem) => tables.includes(problem.table) && !ignorable(problem));
}
