import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const saaJob: Job = {
  title: "Hedged plan (SAA)",
  summary: "One plan that does best on average over many possible long-run continuation rates.",
  tab: "methods",
  settings: ["scenarios", "sd", "seed", "iterations", "evaluation", "penalty", "stopAtGap", "whole", "strict", "fair"],
  tables: [...CORPS_TABLES, "Continuation SD"],
  sheets: ["OFM SAA", "OFM SAA Rules", "OFM SAA Inventory"],
  exportsModel: true,
  load: () => import("./saa.ts"),
};
