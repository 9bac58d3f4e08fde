import type { Inputs } from "../../input/inputs.ts";
import type { ChangeRow, OptionChange } from "../../model/changes.ts";
import { isDecided } from "../../model/corps.ts";
import { costParts } from "../../model/cost.ts";
import type { Band } from "../../model/grades.ts";
import { capitalised, joined, officersOf } from "../../report/words.ts";
import { AOC, AWARD_AOC, AWARD_SOURCE, BOARD, ENTRY_POINT, GOAL, GRADE, POSITIONS_OF, SOURCE } from "./fields.ts";
import { FREE_TO_LEAVE, YEAR_OF_SERVICE, fiscalYear, typed, type OptionField } from "./fields.ts";

/** A kind of change, as the option builder offers it. */
export interface Kind {
  readonly title: string;
  readonly change: OptionChange["change"];
  readonly fields: readonly OptionField[];
  /** The values that it starts with. */
  readonly initial?: Partial<ChangeRow>;
  /** Whether the corps has what it acts on. */
  readonly applies?: (inputs: Inputs) => boolean;
  /** A name short enough for a chart's legend. */
  readonly name: (row: ChangeRow) => string;
}

const STARTING = fiscalYear("Starting in");
const IN_YEAR = fiscalYear("In");

const signed = (amount: string): string => (/^[\d.]/.test(amount) ? `+${amount}` : amount);
const digitsOf = ({ Amount }: ChangeRow): string => /^[-+−]?[\d.]*/.exec(Amount.replace(/[\s,$]/g, ""))?.[0] ?? "";
const hasAwards = ({ corps }: Inputs): boolean => corps.entries.some(({ source }) => source !== undefined);

export const BONUS: Kind = {
  title: "Pay a retention bonus",
  change: "Retention",
  initial: { Grade: "CPT" },
  fields: [
    ...FREE_TO_LEAVE,
    YEAR_OF_SERVICE,
    typed("Cost", "Bonus ($)", "Paid to each who stays, also those who would have stayed without it."),
    typed(
      "Amount",
      "More who stay (points)",
      "Your assumption: 5 turns 85% into 90%. The answer gives the break-even.",
    ),
    STARTING,
  ],
  name: ({ AOC: aoc, Grade }) => capitalised(joined(aoc, Grade, "bonus")),
};

export const HIRING_CAP: Kind = {
  title: "Cap hires",
  change: "Hires",
  fields: [typed("Amount", "Most hires a year", "For the whole corps."), STARTING],
  name: (row) => `Cap hires at ${digitsOf(row)}`,
};

export const CONFIDENCE: Kind = {
  title: "Fill a grade with confidence",
  change: "Confidence",
  initial: { Grade: "MAJ", Amount: "80" },
  fields: [
    GOAL,
    { ...AOC, blank: "The whole corps" },
    fiscalYear("By", "And in each year after it."),
    typed("Amount", "Confidence (%)", "The chance of ending a year with every one of those positions filled."),
  ],
  name: ({ AOC: aoc, Grade, From }) =>
    joined(
      "Fill",
      Grade === "Total" ? aoc || "the corps" : officersOf(Grade as Band, aoc || undefined),
      From && `by ${From}`,
    ),
};

export const KINDS: readonly Kind[] = [
  BONUS,
  {
    title: "Suppose retention changes",
    change: "Retention",
    fields: [
      AOC,
      GRADE,
      SOURCE,
      { ...YEAR_OF_SERVICE, blank: "All" },
      typed("Amount", "Change by (points)", "-3 turns a rate of 90% into 87%."),
      STARTING,
    ],
    name: (row) => capitalised(joined(row.AOC, row.Grade, "retention", signed(digitsOf(row)))),
  },
  {
    title: "Add or cut positions",
    change: "Authorizations",
    fields: [POSITIONS_OF, GRADE, typed("Amount", "Change by (%)", "-10 is a cut of a tenth."), STARTING],
    name: (row) => capitalised(joined(row.AOC, row.Grade, "positions", `${signed(digitsOf(row))}%`)),
  },
  CONFIDENCE,
  {
    title: "Award more scholarships",
    change: "Extra awards",
    applies: hasAwards,
    fields: [AWARD_SOURCE, AWARD_AOC, typed("Amount", "How many more", "Than in the recommended plan."), IN_YEAR],
    name: (row) => joined(digitsOf(row), "more", row.Source, row.AOC && `for ${row.AOC}`),
  },
  HIRING_CAP,
  {
    title: "Cap the budget",
    change: "Budget",
    applies: ({ corps }) => costParts(corps).length > 0,
    fields: [typed("Amount", "Most dollars a year", "In full, such as 150,000,000."), STARTING],
    name: () => "Cap the budget",
  },
  {
    title: "Cap training seats",
    change: "Training seats",
    applies: ({ corps }) => corps.transfers.length > 0,
    fields: [typed("Amount", "Most seats a year", "For the whole corps."), STARTING],
    name: (row) => `Cap seats at ${digitsOf(row)}`,
  },
  {
    title: "Hire an exact number",
    change: "Hire",
    fields: [...ENTRY_POINT, typed("Amount", "Officers to hire"), IN_YEAR],
    name: (row) => joined("Hire", digitsOf(row), row.AOC),
  },
  {
    title: "Promote an exact number",
    change: "Promote",
    applies: ({ corps }) => corps.boards.some(isDecided),
    fields: [...BOARD, typed("Amount", "Officers to select"), IN_YEAR],
    name: (row) => joined("Select", digitsOf(row), row.AOC, row.Grade && `for ${row.Grade}`),
  },
  {
    title: "Award an exact number",
    change: "Award",
    applies: hasAwards,
    fields: [AWARD_SOURCE, typed("Amount", "Awards to make"), IN_YEAR],
    name: (row) => joined(digitsOf(row), row.Source, "awards"),
  },
];

/** A change in retention with a cost is a bonus. */
export const kindOf = ({ Change, Cost }: ChangeRow): Kind =>
  KINDS.find((kind) => kind.change === Change && (kind === BONUS) === Boolean(Cost)) as Kind;
