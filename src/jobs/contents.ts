import { underSettings } from "../input/inputs.ts";
import { isRecord } from "../report/record.ts";
import { BACKUP_PREFIX, CONTENTS, ROLL_UP, contentsSheet, type Listed } from "../report/share/contents.ts";
import { SAVED_PLAN_PREFIX } from "../report/what-if/snapshot.ts";
import { findSheet, sameName, type Change } from "../workbook/workbook.ts";
import { JOBS } from "./jobs.ts";
import { QUESTIONS, type Context, type Job } from "./job.ts";
import { standingOf, type Freshness } from "./results.ts";

const STATUS: Readonly<Record<Freshness, string>> = {
  current: "Current",
  stale: "OUT OF DATE",
  incomplete: "INCOMPLETE",
  unknown: "Not known",
  unchecked: "Rosters not checked",
};

/** Our sheets that no job in the list refreshes, by how their names begin. */
const OTHERS = [
  {
    start: SAVED_PLAN_PREFIX,
    question: QUESTIONS["what-if"].title,
    answers: "A saved plan, to compare with later.",
    status: "Kept as saved",
  },
  {
    start: ROLL_UP,
    question: QUESTIONS.share.title,
    answers: "Several corps together.",
    status: "From other workbooks",
  },
  {
    start: BACKUP_PREFIX,
    question: "Earlier inputs",
    answers: "An input sheet as it was before it was replaced.",
    status: "Kept as saved",
  },
];

type Setting = Pick<Context, "workbook" | "outline" | "inputs" | "settings" | "stamp">;

/**
 * Adds OFM Contents and the order of the tabs to a change that writes results. `settings` are those that the workbook
 * will have, and any changes `afterwards` alter its inputs.
 */
export async function withContents(
  change: Change,
  setting: Setting,
  afterwards: readonly Change[] = [],
): Promise<Change> {
  const { workbook, outline, inputs, settings, stamp } = setting;
  const written = [change, ...afterwards].flatMap(({ sheets = [] }) =>
    sheets.flatMap(({ name, role }) => (role === "result" ? name : [])),
  );
  const old = findSheet(outline, CONTENTS);
  // The results matter more than their index.
  if (!change.sheets?.length || outline.structureProtected || old?.protected || (old && !old.ours && !old.blank))
    return change;
  const ours = [...new Set([...outline.sheets.flatMap(({ name, ours: isOurs }) => (isOurs ? name : [])), ...written])];
  const jobs: Job[] = Object.values(JOBS);
  const earlier = jobs.filter(({ sheets }) => !written.includes(sheets[0]));
  const asKept = { ...inputs, settings, corps: underSettings(inputs.corps, settings) };
  const standing = await standingOf(earlier, { workbook, outline, inputs: asKept });

  const results = jobs.flatMap((job): Listed[] => {
    const { state = "unknown", record } = standing.find((each) => each.job === job) ?? {};
    const isNew = written.includes(job.sheets[0]);
    const fromOlderPlan =
      isNew && change.records?.some(({ data }) => isRecord(data) && data.fingerprint !== stamp.fingerprint);
    const status =
      STATUS[
        fromOlderPlan || (!isNew && state === "current" && afterwards.length > 0) ? "stale" : isNew ? "current" : state
      ];
    const sheets = job.sheets.filter((name) => ours.some((each) => sameName(each, name)));
    const question = job.question ? QUESTIONS[job.question].title : "";
    return sheets.map((sheet) => ({
      sheet,
      question,
      answers: job.summary,
      status,
      made: isNew ? stamp.when : record?.when,
      doubtful: status !== STATUS.current,
    }));
  });
  const others = OTHERS.flatMap(({ start, ...rest }) =>
    ours.filter((name) => name.startsWith(start)).map((sheet) => ({ sheet, ...rest })),
  );
  const listed = [...results, ...others];
  return {
    ...change,
    sheets: [...change.sheets, contentsSheet(listed, { ...stamp, doubt: settings.rosterDoubt })],
    order: [CONTENTS, ...listed.map(({ sheet }) => sheet)],
  };
}
