export { findConflicts } from "./conflict.ts";
export { objectiveWith } from "./near.ts";
export { bestOrClosest, bestPlan, closestPlan } from "./solve.ts";
