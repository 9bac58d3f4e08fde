import { underSettings } from "../input/inputs.ts";
import { isRecord } from "../report/record.ts";
import { BACKUP_PREFIX, CONTENTS, ROLL_UP, contentsSheet, type Listed } from "../report/share/contents.ts";
import { SAVED_PLAN_PREFIX } from "../report/what-if/snapshot.ts";
import { findSheet, sameName, type Change } from "../workbook/workbook.ts";
import { JOBS } from "./jobs.ts";
import { TABS, type Context, type Job } from "./job.ts";
import { resultStatuses, type Freshness } from "./results.ts";

const STATUS_LABELS: Readonly<Record<Freshness, string>> = {
  current: "Current",
  stale: "OUT OF DATE",
  incomplete: "INCOMPLETE",
  unknown: "Not known",
  unchecked: "Rosters not checked",
};

/** Our sheets that no job in the list refreshes, by how their names begin. */
const OTHER_SHEETS = [
  {
    start: SAVED_PLAN_PREFIX,
    tab: TABS.brief.title,
    answers: "A saved plan, to compare with later.",
    status: "Kept as saved",
  },
  {
    start: ROLL_UP,
    tab: TABS.brief.title,
    answers: "Several corps together.",
    status: "From other workbooks",
  },
  {
    start: BACKUP_PREFIX,
    tab: "Earlier inputs",
    answers: "An input sheet as it was before it was replaced.",
    status: "Kept as saved",
  },
];

type ContentsContext = Pick<Context, "workbook" | "outline" | "inputs" | "settings" | "stamp">;

/**
 * Adds OFM Contents and the order of the tabs to a change that writes results. The context's `settings` are those that
 * the workbook will have. Any changes `afterwards` alter the inputs, and so make earlier results stale.
 */
export async function withContents(
  change: Change,
  context: ContentsContext,
  afterwards: readonly Change[] = [],
): Promise<Change> {
  const { workbook, outline, inputs, settings, stamp } = context;
  const written = [change, ...afterwards].flatMap(({ sheets = [] }) =>
    sheets.flatMap(({ name, role }) => (role === "result" ? name : [])),
  );
  const existing = findSheet(outline, CONTENTS);
  // If OFM Contents cannot be written, the results are written without it.
  if (
    !change.sheets?.length ||
    outline.structureProtected ||
    existing?.protected ||
    (existing && !existing.ours && !existing.blank)
  )
    return change;
  const ours = [...new Set([...outline.sheets.flatMap(({ name, ours: isOurs }) => (isOurs ? name : [])), ...written])];
  const jobs: Job[] = Object.values(JOBS);
  const earlier = jobs.filter(({ sheets }) => !written.includes(sheets[0]));
  const savedInputs = { ...inputs, settings, corps: underSettings(inputs.corps, settings) };
  const statuses = await resultStatuses(earlier, { workbook, outline, inputs: savedInputs });

  const results = jobs.flatMap((job): Listed[] => {
    const { state = "unknown", record } = statuses.find((each) => each.job === job) ?? {};
    const isNew = written.includes(job.sheets[0]);
    const fromOlderPlan =
      isNew && change.records?.some(({ data }) => isRecord(data) && data.fingerprint !== stamp.fingerprint);
    const inputsWillChange = !isNew && state === "current" && afterwards.length > 0;
    const beforeChanges = isNew ? "current" : state;
    const freshness = fromOlderPlan || inputsWillChange ? "stale" : beforeChanges;
    const sheets = job.sheets.filter((name) => ours.some((each) => sameName(each, name)));
    const tab = job.tab ? TABS[job.tab].title : "";
    return sheets.map((sheet) => ({
      sheet,
      tab,
      answers: job.summary,
      status: STATUS_LABELS[freshness],
      made: isNew ? stamp.when : record?.when,
      doubtful: freshness !== "current",
    }));
  });
  const others = OTHER_SHEETS.flatMap(({ start, ...rest }) =>
    ours.filter((name) => name.startsWith(start)).map((sheet) => ({ sheet, ...rest })),
  );
  const listed = [...results, ...others];
  return {
    ...change,
    sheets: [...change.sheets, contentsSheet(listed, { ...stamp, doubt: settings.rosterDoubt })],
    order: [CONTENTS, ...listed.map(({ sheet }) => sheet)],
  };
}
