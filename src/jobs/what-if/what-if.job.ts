import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const whatIfJob: Job = {
  title: "An option in the long run",
  summary:
    "What happens to the objective force if authorizations, retention or resources change. The inputs are not edited.",
  tab: "options",
  settings: ["name", "authorizations", "retention", "aocs", "grades", "sources", "tolerance", "fair"],
  tables: [...CORPS_TABLES, "What-ifs"],
  sheets: ["OFM What-if"],
  load: () => import("./what-if.ts"),
};
