// A program for version 1.0 of the library. It must go on compiling and working as it is: add to it, but change nothing.
import { InputError, UsageError, VERSION, analyse, check, solve } from "objective-force";
import type { Analysis, AnalysisName, PlanJson, Problem, Settings } from "objective-force";

function expect(holds: boolean, what: string): void {
  if (!holds) throw new Error(`Not so: ${what}.`);
}

const FILE = "example.xlsx";
const settings: Partial<Settings> = { fractional: false, nodes: 2_000 };
expect(/^1\./.test(VERSION), "the version is 1");

const { json } = await solve(FILE, settings);
const hires: number[] = json.status === "infeasible" ? [] : json.hires.map(({ count }) => count);
expect(hires.join() === "8,20,10,85,5", "the hires are the paper's");
expect(("conflict" in json ? json.conflict.length : json.goals.length) === 5, "there are five goals");

const solved = await solve(FILE);
if (!solved.feasible || solved.json.status === "infeasible") throw new Error(solved.findings.join(" "));
expect(solved.json.objective < 0.02, "the goals are met");

const typed: Analysis<PlanJson> = solved;
const none: PlanJson = { status: "infeasible", conflict: [] };
const bytes: Uint8Array = await typed.workbook();
expect(bytes.length > 0 && typed.json.status !== none.status, "there is a workbook");

const swept = await analyse("sweep", FILE, { steps: 2 });
if (swept.feasible === false || swept.json.status === "infeasible") throw new Error(String(swept.json.conflict));
expect((swept.json.cases as { objective: number }[]).length === 2, "there are two cases");

const simulated = await analyse("simulate", FILE, { replications: 2 });
expect((simulated.json.strength as { aoc: string; mean: number }[]).length > 0, "a key is read without narrowing");

const changed = await analyse("what-if", FILE, { retention: -2, grades: ["CPT"] });
for (const key of Object.keys(changed.json)) expect(key === "hires" ? Array.isArray(changed.json[key]) : true, key);

interface Named extends Analysis {
  readonly name: AnalysisName;
}
const named = async (name: AnalysisName): Promise<Named> => ({ ...(await analyse(name, FILE)), name });
const { findings, warnings }: Record<"findings" | "warnings", readonly string[]> = await named("solve");
expect(findings.length > 0 && Array.isArray(warnings), "there are findings");

const problems: readonly Problem[] = (await Promise.all([FILE].map(check))).flat();
expect(!problems.some(({ severity }) => severity === "error"), "the example has no errors");

const missing: unknown = await solve("no such file.xlsx").catch((error: unknown) => error);
expect(missing instanceof UsageError, "a missing file is a UsageError");
const noRosters: unknown = await analyse("rates", FILE).catch((error: unknown) => error);
expect(noRosters instanceof InputError && noRosters.problems[0].table === "History", "rates need History");
