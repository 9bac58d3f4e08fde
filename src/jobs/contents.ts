import { underSettings } from "../input/inputs.ts";
import { isRecord } from "../report/record.ts";
import {
  BACKUP_PREFIX,
  CONTENTS,
  ROLL_UP,
  DESCRIPTIONS,
  contentsSheet,
  type Listed,
} from "../report/share/contents.ts";
import { SAVED_PLAN_PREFIX } from "../report/what-if/snapshot.ts";
import { findSheet, sameName, type Change, type Workbook } from "../workbook/workbook.ts";
import { JOBS, nameOfJob } from "./jobs.ts";
import { TABS, type Context, type Job } from "./job.ts";
import { sheetStatuses, type Freshness } from "./results.ts";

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
    answers: "An input sheet as it was before it was replaced. If it is hidden, right-click a tab and choose Unhide.",
    status: "Kept as saved",
  },
];

type ContentsContext = Pick<Context, "workbook" | "outline" | "inputs" | "settings" | "stamp">;

const writersOf = (sheet: string): Job[] => Object.values<Job>(JOBS).filter(({ sheets }) => sheets.includes(sheet));

/** Whether more than one job writes this sheet. */
export const isShared = (sheet: string): boolean => writersOf(sheet).length > 1;

/** For each sheet that a job writes: the job that wrote it last, and the sheet whose record says how it stands. */
async function ownersIn(workbook: Workbook) {
  const records = await workbook.records();
  const sheets = new Set(Object.values<Job>(JOBS).flatMap((job) => job.sheets));
  return [...sheets].map((sheet) => {
    const writers = writersOf(sheet);
    const data = records.find((each) => sameName(each.sheet, sheet))?.data;
    const recorded = writers.find((job) => isRecord(data) && data.kind === nameOfJob(job));
    // Earlier releases had no record for a shared sheet, and only the later job in the list wrote it.
    const job = recorded ?? writers[writers.length - 1];
    return { sheet, job, name: recorded ? sheet : job.sheets[0] };
  });
}

interface Dating {
  /** Changes that alter the inputs, and so make earlier results stale. */
  readonly afterwards?: readonly Change[];
  /** The new result rests on a plan that is out of date. */
  readonly fromOlderInputs?: boolean;
}

/**
 * Adds OFM Contents and the order of the tabs to a change that writes results. The context's `settings` are those that
 * the workbook will have.
 */
export async function withContents(
  change: Change,
  context: ContentsContext,
  { afterwards = [], fromOlderInputs }: Dating = {},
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
  const owners = (await ownersIn(workbook)).filter(({ sheet }) => ours.some((each) => sameName(each, sheet)));
  const isNew = ({ sheet, name }: (typeof owners)[number]) => written.includes(sheet) || written.includes(name);
  const earlier = new Map(owners.filter((each) => !isNew(each)).map((each) => [each.name, each]));
  const savedInputs = { ...inputs, settings, corps: underSettings(inputs.corps, settings) };
  const statuses = await sheetStatuses([...earlier.values()], { workbook, outline, inputs: savedInputs });

  const results = owners.map((owner): Listed => {
    const { sheet, job } = owner;
    const { state = "unknown", record } = statuses.find(({ name }) => name === owner.name) ?? {};
    const ifNew = fromOlderInputs ? "stale" : "current";
    const ifEarlier = state === "current" && afterwards.length > 0 ? "stale" : state;
    const freshness = isNew(owner) ? ifNew : ifEarlier;
    return {
      sheet,
      tab: job.tab ? TABS[job.tab].title : "",
      answers: DESCRIPTIONS[sheet] ?? job.summary,
      status: STATUS_LABELS[freshness],
      made: isNew(owner) ? stamp.when : record?.when,
      doubtful: freshness !== "current",
    };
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
