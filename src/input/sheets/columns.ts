import { CHANGES } from "../../model/changes.ts";
import { RESOURCES, WHOLE_CORPS, yearsOfService } from "../../model/corps.ts";
import { BANDS, GOALS, GRADES, MAX_YEARS, USUAL_YEARS } from "../../model/grades.ts";
import { COMMITMENTS, COMMITMENT_RULES } from "../../model/years-ahead.ts";
import { MEANINGS } from "../cells/meanings.ts";
import { MAX_DOLLARS, MAX_OFFICERS, TABLES, type TableName } from "../tables.ts";

// The columns and the line of help of each input sheet.

export interface Column {
  readonly heading: string | number;
  readonly width: number;
  readonly format?: string;
  readonly rule?: { readonly message: string } & (
    { list: readonly string[] } | { min: number; max: number; whole: boolean }
  );
  /** Only for a corps with pipelines, or only for one without. Absent for both. */
  readonly pipelines?: boolean;
}

interface Template {
  readonly help: string;
  readonly columns: readonly Column[];
}

// The text format stops Excel from turning a typed 070 or 65E1 into a number.
const code = (heading: string): Column => ({ heading, width: 13, format: "@" });
const oneOf = (heading: string, list: readonly string[]): Column => ({
  heading,
  width: 11,
  // Excel refuses a message of over 225 characters.
  rule: {
    list,
    message: list.join(", ").length > 200 ? "Choose one from the list." : `Choose one of ${list.join(", ")}.`,
  },
});
export const year = (heading: string): Column => ({
  heading,
  width: 11,
  rule: { min: 1, max: MAX_YEARS, whole: true, message: `Enter a whole year from 1 to ${MAX_YEARS}.` },
});
const years = (heading: string, width: number): Column => ({
  heading,
  width,
  rule: { min: 0, max: MAX_YEARS - 1, whole: true, message: "Enter a whole number of years, 0 or more." },
});
const count = (heading: string | number, width = 10): Column => ({
  heading,
  width,
  rule: { min: 0, max: MAX_OFFICERS, whole: false, message: "Enter a number, 0 or more." },
});
const rate = (heading: string | number, width = 10): Column => ({
  heading,
  width,
  format: "0.00%",
  rule: { min: 0, max: 1, whole: false, message: "Enter a rate from 0% to 100%." },
});

const dollars = (heading: string): Column => ({
  heading,
  width: 14,
  format: "$#,##0",
  rule: { min: 0, max: MAX_DOLLARS, whole: false, message: "Enter a number of dollars, 0 or more." },
});
const amount = (heading: string): Column => ({
  ...dollars(heading),
  format: "#,##0",
  rule: { min: 0, max: MAX_DOLLARS, whole: false, message: "Enter a number, 0 or more." },
});

const FISCAL_YEAR: Column = { heading: "Fiscal year", width: 13 };
const SOURCE: Column = { ...code("Source"), pipelines: true };
const TRAINING_YEARS: Column = { ...years("Training years", 15), pipelines: true };
const WHO = [code("AOC"), oneOf("Grade", GRADES)];
const WHO_BY_SOURCE = [code("AOC"), SOURCE, oneOf("Grade", GRADES)];
const CHANGES_WITHOUT_AWARDS = CHANGES.filter((change) => change !== "Award" && change !== "Extra awards");
const WHATS_WITHOUT_AWARDS = COMMITMENTS.filter((what) => what !== "Award");
const BY_GRADE = GRADES.map((grade) => count(grade));
const USUAL_CAREER = yearsOfService({ careerYears: USUAL_YEARS });
const RATES = [...WHO_BY_SOURCE, ...USUAL_CAREER.map((each) => rate(each, 9))];

const TEMPLATES: Readonly<Record<TableName, Template & { readonly pipelineHelp?: string }>> = {
  Authorizations: {
    help: "Positions by AOC and grade. Rows named THS or Immaterial, or ending in IMM, are positions that any AOC may fill. An authorization document with a line for each position can be pasted over this sheet.",
    columns: [code("AOC"), ...BY_GRADE],
  },
  Accessions: {
    help: "Where officers are hired: the grade and year of service at entry. Min and Max bound the hires a year; blank means no bound. Cost, if you give it, is that of one hire, and Current is how many are hired a year today.",
    pipelineHelp:
      "Source is a name from Sources, or blank. Training years is how long a new officer is a trainee, who does not yet fill the AOC's positions.",
    columns: [
      ...WHO_BY_SOURCE,
      year("Year"),
      TRAINING_YEARS,
      count("Min"),
      count("Max"),
      dollars("Cost"),
      count("Current"),
    ],
  },
  Promotions: {
    help: "One board a row: the grade promoted into, its year of service, and the share of the pool promoted. Below MAJ the Min is the rate. All as the AOC sets a default. Below zone and Above zone are optional: the shares picked from the year groups on either side, which then count toward Min, Max and Target. Current, also optional, is today's opportunity.",
    pipelineHelp: "A source's Credit counts toward a board's Year.",
    columns: [
      code("AOC"),
      oneOf("Grade", GRADES.slice(1)),
      year("Year"),
      rate("Min"),
      rate("Max"),
      rate("Target"),
      rate("Below zone", 12),
      rate("Above zone", 12),
      rate("Current"),
    ],
  },
  Continuation: {
    help: "The share of officers in the grade who stay through each year of service. Blanks after a row's last rate mean that all leave.",
    pipelineHelp: "A row with a blank Source serves every source that has no row of its own.",
    columns: RATES,
  },
  Limits: {
    help: "Optional. The fewest and most officers that an AOC may have in a grade, in the company grades, or in total. A row with a Fiscal year, such as FY28, replaces the earlier one from then on.",
    pipelineHelp: `${WHOLE_CORPS} as the AOC limits the whole corps, as a grade ceiling does. Trainees count.`,
    columns: [code("AOC"), oneOf("Grade", BANDS), count("Min"), count("Max"), FISCAL_YEAR],
  },
  Sources: {
    help: "Optional. One row for each way into the corps, such as a scholarship, which Accessions then names in its Source column. Credit is years of constructive credit, which count toward boards. Lead years run from an award to the hire, and Yield is the share of awards that become hires. Cost is that of one award, and Min and Max bound the awards a year. Blanks mean no credit, no wait, 100%, and no cost or bound.",
    columns: [
      { ...code("Source"), width: 18 },
      years("Credit", 10),
      years("Lead years", 12),
      rate("Yield"),
      dollars("Cost"),
      count("Min"),
      count("Max"),
    ],
  },
  Students: {
    help: "Optional. Those now enrolled under each source that has Lead years, by the fiscal year in which they are due to be hired, such as 2028. Count all who are enrolled: the source's Yield allows for those who will drop out.",
    columns: [{ ...code("Source"), width: 18 }, FISCAL_YEAR, count("Number")],
  },
  Goals: {
    help: "Optional. How much it matters to miss each goal by one officer. Blank means 1.",
    columns: [oneOf("Goal", GOALS), count("Weight")],
  },
  Transfers: {
    help: "Optional. Officers who train into another AOC, in the same grade and year. Min and Max are shares of those in the grade. Cost, if you give it, is that of one seat, and Current is today's share.",
    pipelineHelp: "Training years is how long they are trainees, who do not yet fill the new AOC's positions.",
    columns: [
      code("From"),
      code("To"),
      oneOf("Grade", GRADES),
      year("Year"),
      TRAINING_YEARS,
      rate("Min"),
      rate("Max"),
      dollars("Cost"),
      rate("Current"),
    ],
  },
  Costs: {
    help: "Optional. What one officer costs for one year, in dollars. All as the AOC sets a default.",
    columns: [...WHO, dollars("Cost")],
  },
  Resources: {
    help: "Optional. The least and most hires, training seats or dollars that the whole corps has in a year. A row with a Fiscal year, such as FY28, replaces the earlier one from then on.",
    columns: [{ ...oneOf("Resource", RESOURCES), width: 16 }, amount("Min"), amount("Max"), FISCAL_YEAR],
  },
  "What-ifs": {
    help: "Optional. Rows with one Name make one option, which starts in the fiscal year From, or else next year. The Amount is a percentage for Authorizations, points for Retention, a resource's new Max, an exact number to Hire or Promote, or the Confidence wanted of filling a grade. A blank AOC or Grade means all. A bonus is Retention at one Year of service, with the Cost for each officer who stays.",
    pipelineHelp:
      "Award is a Source's exact number, and Extra awards are beyond the plan's. A Source also confines Retention or Hire to its officers.",
    columns: [
      { heading: "Name", width: 28, format: "@" },
      { ...oneOf("Change", CHANGES_WITHOUT_AWARDS), width: 16, pipelines: false },
      { ...oneOf("Change", CHANGES), width: 16, pipelines: true },
      code("AOC"),
      oneOf("Grade", BANDS),
      { heading: "Amount", width: 14 },
      SOURCE,
      year("Year"),
      { heading: "From", width: 10 },
      dollars("Cost"),
    ],
  },
  Settings: {
    help: "Optional. Kept here so that a shared workbook reruns the same. Blank means the default.",
    columns: [
      { heading: "Setting", width: 30 },
      { heading: "Value", width: 22 },
      { heading: "Meaning", width: 84 },
    ],
  },
  "Continuation SD": {
    help: "Optional. The standard deviation of each continuation rate. A blank takes the SD in Settings.",
    columns: RATES,
  },
  "Actual Inventory": {
    help: "Optional. Officers on hand today, by year of service.",
    pipelineHelp: "Count trainees too. Officers with a blank Source are split among the AOC's sources.",
    columns: [...WHO_BY_SOURCE, ...USUAL_CAREER.map((each) => count(each, 5))],
  },
  "Future Authorizations": {
    help: "Optional. An AOC's positions from a Fiscal year on, such as FY28. If they are not known yet, name each possible Future and give its Chance. A row with no Future holds in all of them.",
    columns: [FISCAL_YEAR, code("AOC"), ...BY_GRADE, { ...code("Future"), width: 20 }, rate("Chance")],
  },
  Separations: {
    help: "Optional. Where a drawdown may release officers: years of service, the largest share of each a year, and the cost of each release.",
    columns: [...WHO, year("First year"), year("Last year"), rate("Max"), count("Weight")],
  },
  Commitments: {
    help: "Optional. What is already settled for a Fiscal year, such as FY28: students in the pipeline (Hire), an approved list (Promote), approved retirements (Lose). Rule says whether the Number is At least, At most or Exactly; blank means At least. Year is the year of service in that fiscal year: for next year, one more than in Actual Inventory.",
    pipelineHelp:
      "For scholarships already promised, choose Award and give only the Fiscal year, Source and Number. Those now enrolled go in Students.",
    columns: [
      FISCAL_YEAR,
      { ...oneOf("What", WHATS_WITHOUT_AWARDS), pipelines: false },
      { ...oneOf("What", COMMITMENTS), pipelines: true },
      ...WHO_BY_SOURCE,
      year("Year"),
      count("Number"),
      oneOf("Rule", COMMITMENT_RULES),
    ],
  },
  History: {
    help: "Optional. One row per officer per year-end. IDs are personal data: mail only a copy that has the rosters taken out.",
    columns: [{ heading: "FY", width: 10 }, code("ID"), ...WHO, year("Year"), SOURCE],
  },
  "Column Headings": {
    help: "Optional. What the headings of your own extracts stand for, where Objective Force does not know them. For rosters, also who counts: a Heading such as STATUS = Separated, or Sheet = Sheet1, read as Counts or Does not count.",
    columns: [
      { ...oneOf("Table", TABLES), width: 24 },
      { ...code("Heading"), width: 30 },
      { ...oneOf("Read as", MEANINGS), width: 16 },
    ],
  },
};

/** `pipelines` adds what only a corps with scholarships, residencies or schools needs. */
export function templateOf(table: TableName, pipelines: boolean): Template {
  const { help, pipelineHelp, columns } = TEMPLATES[table];
  return {
    help: pipelines && pipelineHelp ? `${help} ${pipelineHelp}` : help,
    columns: columns.filter((column) => (column.pipelines ?? pipelines) === pipelines),
  };
}

/** The headings that a table gains in a corps with pipelines. */
export const pipelineHeadings = (table: TableName): string[] =>
  [SOURCE, TRAINING_YEARS]
    .filter((column) => TEMPLATES[table].columns.includes(column))
    .map(({ heading }) => `${heading}`);
