import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const simulateJob: Job = {
  title: "Simulation",
  summary: "Checks a plan by following individual officers through their careers.",
  tab: "methods",
  settings: [
    "replications",
    "simulated",
    "drawnRates",
    "sd",
    "seed",
    "scenarios",
    "iterations",
    "evaluation",
    "penalty",
    "stopAtGap",
    "whole",
    "strict",
  ],
  tables: [...CORPS_TABLES, "Continuation SD"],
  sheets: ["OFM Simulation", "OFM Simulation Strength"],
  load: () => import("./simulate.ts"),
};
