// Compiled against the installed package, and never run. A line that is expected to be an error must be one.
import { analyse, plan, rollUp, solve } from "objective-force";
import type { AnalysisJson, AnalysisName, WholePlanJson } from "objective-force";

declare function is<Type>(value: Type): void;

const solved = await solve(new Uint8Array(), { "search-limit": 10, fair: true });
// @ts-expect-error There may be no plan.
is(solved.json.hires);
if (solved.feasible) {
  is<number>(solved.json.hires[0].count);
  // @ts-expect-error A count is not `any`.
  is<string>(solved.json.hires[0].count);
  // @ts-expect-error A misspelt key is caught.
  is(solved.json.hirse);
} else {
  is<string>(solved.json.conflict[0].rule);
  is<number>(solved.json.closest.breaks[0].officers);
}

const { feasible, json } = await plan("corps.xlsx");
is<WholePlanJson>(json);
if (feasible) is<number | undefined>(json.forecast?.years[0].goals[0].p95);
else is<string[]>(json.objectiveForce.conflict[0].cells);

const hedged = await analyse("saa", "corps.xlsx");
// @ts-expect-error There may be no plan.
is<number>(hedged.json.lowerBound);
if (hedged.feasible) is<number>(hedged.json.lowerBound);
else is<string>(hedged.json.conflict[0].rule);

const briefed = await analyse("briefing", "corps.xlsx");
if (briefed.feasible) is<string>(briefed.json.summary);
else is<string>(briefed.json.conflict[0].rule);

// These always have a result, so they need no narrowing.
is<number>((await analyse("transition", "corps.xlsx")).json.mission.hires[0].ask);
is<number>((await analyse("options", "corps.xlsx")).json.options[0].unfilled);
is<number>((await analyse("review", "corps.xlsx", { name: "FY27" })).json.strength[0].predicted);
is<string | undefined>((await analyse("forecast", "corps.xlsx")).json.rosterDoubt);
is<string>((await rollUp(["a.xlsx", new ArrayBuffer(0)])).json.corps[0].name);

// @ts-expect-error A flag's name has its setting's type.
await solve("corps.xlsx", { "search-limit": "10" });
// @ts-expect-error There is no such setting.
await solve("corps.xlsx", { colour: 1 });

/** The keys that lead to an `any`, an `unknown` or a record of them. */
type Untyped<Json, Path extends string> = unknown extends Json
  ? Path
  : Json extends readonly (infer Item)[]
    ? Untyped<Item, Path>
    : Json extends object
      ? { [Key in keyof Json & string]: Untyped<Json[Key], `${Path}.${Key}`> }[keyof Json & string]
      : never;

declare const untyped: { [Name in AnalysisName]: Untyped<AnalysisJson<Name>, Name> }[AnalysisName];
is<undefined>(untyped);
