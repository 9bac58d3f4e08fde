import type { InfeasibleJson } from "../report/plan/plan.ts";
import type { AnalysisJson, AnalysisName, NoPlan } from "./json.ts";

/** What any analysis gives. */
export interface Analysis<Json = Readonly<Record<string, unknown>>> {
  /** What the command prints with `--json`. */
  readonly json: Json;
  /** False if no plan meets every rule, where the command would exit with 3. */
  readonly feasible: boolean;
  /** The result in sentences, the main one first. */
  readonly findings: readonly string[];
  /** Doubts about the inputs or the result, in sentences. */
  readonly warnings: readonly string[];
  /** The input workbook plus the result sheets, as `--out` writes it. */
  workbook(): Promise<Uint8Array>;
  /** The PowerPoint file, if the analysis has slides. */
  slides(): Uint8Array | undefined;
}

/**
 * A case that never occurs. Version 1.0 did not narrow by `feasible`, so its callers go on to compare `status` with
 * "infeasible", which would not compile without this.
 */
type NeverInfeasible<Json> = Json extends { status: string }
  ? Pick<InfeasibleJson, "status" | "conflict"> & Record<Exclude<keyof Json, "status">, never>
  : never;

type Feasible<Json> = Exclude<Json, NoPlan> | NeverInfeasible<Exclude<Json, NoPlan>>;

type Narrowed<Json, More> = [Extract<Json, NoPlan>] extends [never]
  ? Analysis<Feasible<Json> & More>
  : | (Analysis<Feasible<Json> & More> & { readonly feasible: true })
    | (Analysis<Extract<Json, NoPlan> & More> & { readonly feasible: false });

/**
 * The result of the analysis with this name. Testing `feasible` narrows `json` to the plan, or to the rules that
 * conflict. `More` is the type of any keys that `json` has besides.
 */
export type AnalysisResult<Name extends AnalysisName, More = unknown> = Name extends AnalysisName
  ? Narrowed<AnalysisJson<Name>, More & { readonly rosterDoubt?: string }>
  : never;
