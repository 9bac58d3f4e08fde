import type { Job } from "../job.ts";

export const layOutJob: Job = {
  title: "Lay out the rate cells",
  summary: "Gives Continuation a row for each AOC and grade, and shades the years that officers reach.",
  settings: [],
  tables: ["Authorizations", "Accessions", "Promotions", "Transfers"],
  sheets: [],
  onlyWrites: true,
  load: () => import("./lay-out.ts"),
};
