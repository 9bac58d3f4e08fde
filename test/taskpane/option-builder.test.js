import { CHANGES } from "../../src/model/changes.ts";
import { draftOf, errorsIn, fieldsOf, kindsFor, nameError, nameOf } from "../../src/taskpane/options/draft.ts";
import { newChange, settled } from "../../src/taskpane/options/draft.ts";
import { BONUS, HIRING_CAP, KINDS } from "../../src/taskpane/options/kinds.ts";
import { inputsOf, specialist } from "../support/engine.js";
import { INPUTS } from "../support/plan-pane.js";

const HEADINGS = ["Name", "Change", "AOC", "Grade", "Source", "Year", "From", "Amount", "Cost"];
const TYPED = { Budget: "150,000,000", Confidence: "80", Hires: "110" };

const kindTitled = (title) => KINDS.find((kind) => kind.title === title);
const labelsOf = (change, inputs) => fieldsOf(change, inputs).map(({ field }) => field.label);
const withValues = ({ kind, row }, values, inputs) => settled({ kind, row: { ...row, ...values } }, inputs);
const withWhatIfs = (tables, rows) =>
  inputsOf({ ...tables, "What-ifs": [HEADINGS, ...rows.map((row) => HEADINGS.map((heading) => row[heading]))] });

/** Fills in each blank field that is shown, from the top, with its first choice. */
function filledIn(change, inputs) {
  const next = fieldsOf(change, inputs).find(({ field }) => !change.row[field.column]);
  if (!next) return change;
  const value = next.choices?.[0][0] ?? (next.field.column === "Cost" ? "$20,000" : (TYPED[change.kind.change] ?? "5"));
  return filledIn(withValues(change, { [next.field.column]: value }, inputs), inputs);
}

test("the builder has every change that the sheet has", () => {
  expect(new Set(KINDS.map(({ change }) => change))).toEqual(new Set(CHANGES));
});

test.each(["example", "medical"])(
  "in the %s corps, each kind is read back from the sheet as it was built",
  async (corps) => {
    const tables = await INPUTS[corps]();
    const inputs = inputsOf(tables);
    const drafts = kindsFor(inputs).map((kind) => ({ name: "", changes: [filledIn(newChange(inputs, kind), inputs)] }));
    expect(drafts.flatMap((draft) => errorsIn(draft, inputs)).filter(Boolean)).toEqual([]);
    const rows = drafts.map((draft) => ({ Name: nameOf(draft, inputs), ...draft.changes[0].row }));
    const read = withWhatIfs(tables, rows).whatIfs.map(draftOf);
    const essence = ({ name, changes: [{ kind, row }] }) => [name, kind.title, row.AOC, row.From];
    expect(read.map(essence)).toEqual(drafts.map(essence));
  },
);

test("only the fields that leave something to decide are shown", async () => {
  const inputs = inputsOf(await INPUTS.example());
  const hire = newChange(inputs, kindTitled("Hire an exact number"));
  expect(labelsOf(hire, inputs)).toEqual(["AOC", "Officers to hire", "In"]);
  const ofPa = withValues(hire, { AOC: "PA" }, inputs);
  expect(labelsOf(ofPa, inputs)).toEqual(["AOC", "Hired as", "Officers to hire", "In"]);
  const ofCd = withValues(withValues(ofPa, { Grade: "CPT" }, inputs), { AOC: "CD" }, inputs);
  expect([ofCd.row.Grade, labelsOf(ofCd, inputs)]).toEqual(["2LT", ["AOC", "Officers to hire", "In"]]);
  expect(kindsFor(inputsOf(specialist())).map(({ change }) => change)).toEqual([
    "Retention",
    "Authorizations",
    "Hires",
  ]);
});

test("a bonus needs its year and its cost, and is offered only where officers are free to leave", async () => {
  const inputs = inputsOf(await INPUTS.example());
  const bonus = newChange(inputs, BONUS, { AOC: "PA", Amount: "5" });
  const wrongIn = (change) => errorsIn({ name: "", changes: [change] }, inputs)[0]?.column;
  expect([bonus, withValues(bonus, { Year: "7" }, inputs)].map(wrongIn)).toEqual(["Year", "Cost"]);
  const years = fieldsOf(bonus, inputs).find(({ field }) => field.column === "Year").choices;
  expect(years).toContainEqual(["7", expect.stringMatching(/^7 \(\d\d% stay today\)$/)]);
  expect(years.filter(([, label]) => /\((0|100)%/.test(label))).toEqual([]);
});

test("a made name avoids those in use, and a typed one may not take another's", () => {
  const inputs = withWhatIfs(specialist(), [{ Name: "Cap hires at 110", Change: "Hires", Amount: 110 }]);
  const draft = { name: "", changes: [newChange(inputs, HIRING_CAP, { Amount: "110" })] };
  expect(nameOf(draft, inputs)).toBe("Cap hires at 110 (2)");
  expect(nameOf(draftOf(inputs.whatIfs[0]), inputs)).toBe("Cap hires at 110");
  expect(nameError({ ...draft, name: "cap hires at 110" }, inputs)).toMatch(/Another option/);
  expect(nameError({ ...draft, name: "$20,000" }, inputs)).toMatch(/comma/);
});
