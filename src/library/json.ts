import type { JobName } from "../jobs/jobs.ts";
import type { InfeasibleJson, planJson } from "../report/plan/plan.ts";
import type { TransitionJson } from "../report/transition/transition.ts";

type JsonOf<Run extends (context: never) => Promise<{ json: unknown }>> = Awaited<ReturnType<Run>>["json"];

/** Plan fails only where there is no Actual Inventory. With one, it plans the years toward the closest force. */
type NoObjectiveForce = { objectiveForce: InfeasibleJson; transition?: undefined; forecast?: undefined };

interface JsonByName {
  rates: JsonOf<typeof import("../jobs/today/rates.ts").run>;
  backtest: JsonOf<typeof import("../jobs/today/backtest.ts").run>;
  review: JsonOf<typeof import("../jobs/review/review.ts").run>;
  plan: JsonOf<typeof import("../jobs/plan/plan.ts").run> | NoObjectiveForce;
  solve: JsonOf<typeof import("../jobs/force/solve.ts").run>;
  "year-groups": JsonOf<typeof import("../jobs/today/year-groups.ts").run>;
  transition: JsonOf<typeof import("../jobs/next-year/transition.ts").run>;
  forecast: JsonOf<typeof import("../jobs/risk/forecast.ts").run>;
  options: JsonOf<typeof import("../jobs/options/options.ts").run>;
  "what-if": JsonOf<typeof import("../jobs/what-if/what-if.ts").run>;
  sweep: JsonOf<typeof import("../jobs/what-if/sweep.ts").run>;
  compare: JsonOf<typeof import("../jobs/what-if/compare.ts").run>;
  briefing: JsonOf<typeof import("../jobs/share/briefing.ts").run>;
  save: JsonOf<typeof import("../jobs/what-if/save.ts").run>;
  "monte-carlo": JsonOf<typeof import("../jobs/paper/monte-carlo.ts").run>;
  experiment: JsonOf<typeof import("../jobs/paper/experiment.ts").run>;
  saa: JsonOf<typeof import("../jobs/paper/saa.ts").run>;
  simulate: JsonOf<typeof import("../jobs/paper/simulate.ts").run>;
  weights: JsonOf<typeof import("../jobs/paper/weights.ts").run>;
  sensitivity: JsonOf<typeof import("../jobs/force/sensitivity.ts").run>;
  model: JsonOf<typeof import("../jobs/share/model.ts").run>;
  "lay-out": JsonOf<typeof import("../jobs/start/lay-out.ts").run>;
}

/** The same shape as `JSON.parse` would give it: the caller's own, to change or cast. */
export type Plain<Json> = Json extends object ? { -readonly [Key in keyof Json]: Plain<Json[Key]> } : Json;

/** The name of one of the command line's analyses, such as `"forecast"`. */
export type AnalysisName = JobName;

/** What `ofm NAME --json` prints, whether or not there is a plan. */
export type AnalysisJson<Name extends AnalysisName> = Plain<JsonByName[Name]>;

/** The JSON of an analysis whose command exits with 3. */
export type NoPlan = { status: "infeasible" } | { objectiveForce: { status: "infeasible" } };

/** The main keys of `ofm solve --json`. `AnalysisJson<"solve">` has them all. */
export type PlanJson =
  | ReturnType<typeof planJson>
  | { readonly status: "infeasible"; readonly conflict: readonly { rule: string; cells: string[] }[] };

/** The main keys of `ofm plan --json`. `AnalysisJson<"plan">` has them all. */
export type WholePlanJson = {
  readonly objectiveForce: PlanJson;
  readonly transition?: TransitionJson;
  readonly forecast?: Readonly<Record<string, unknown>>;
};
