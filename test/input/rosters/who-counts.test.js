import { inputsOf, ofm, specialist } from "../../support/engine.js";
import { inventHistory } from "../../support/invent.js";
import { writeFolder } from "../../support/tables.js";

const [HEADER, ...ROWS] = inventHistory(specialist(), { seed: 4, hires: 3, years: 2 });
const read = (tables) => inputsOf({ ...specialist(), ...tables });
const clean = read({ History: [HEADER, ...ROWS] }).history;
const OTHERS = ROWS.filter(([, id]) => id.endsWith("7")).map((row) => row.with(1, `X${row[1]}`));

/** The clean rosters and some officers more, told apart by a column. */
const marked = (heading, ours, theirs) => [
  [...HEADER, heading],
  ...ROWS.map((row) => [...row, ours]),
  ...OTHERS.map((row) => [...row, typeof theirs === "function" ? theirs(row) : theirs]),
];
const answers = (...rows) => [["Table", "Heading", "Read as"], ...rows.map((row) => ["History", ...row])];

test.each([
  ["COMPO", 1, 3, "error", ["1", "3"]],
  ["ACTIVE_FLAG", "Y", "N", "error", ["Y", "N"]],
  ["GRP", undefined, "Army Reserve", "error", ["(blank)", "Army Reserve"]],
  ["SEP_DT", "2040-01-01", ([fy]) => `${fy}-06-30`, "error", ["(blank)", "(a past date)"]],
  ["DUTY_STATUS", "A", "S", "warning", ["A", "S"]],
  ["Command", "MEDCOM", "USARC", "warning", ["MEDCOM", "USARC"]],
  ["Remarks", undefined, ([fy, id]) => `Retired ${id.slice(-3, -1)} Mar ${fy}`, "warning", ["(blank)", "Retired"]],
  ["GRP", "Blue", "Green", "warning", ["Blue", "Green"]],
])("%s with %s is asked about, and the answer applied", (heading, ours, theirs, severity, values) => {
  const History = marked(heading, ours, theirs);
  const question = { about: "who counts", heading, values: values.map((value) => ({ value })) };
  expect(read({ History }).problems).toMatchObject([{ severity, question }]);
  const said = answers([`${heading} = ${values[0]}`, "Counts"], [`${heading} = ${values[1]}`, "Does not count"]);
  expect(read({ History, "Column Headings": said })).toMatchObject({ problems: [], history: clean });
  expect(read({ History, "Column Headings": answers([heading, "Not read"]) }).problems).toEqual([]);
});

test("an open question about a status puts the rates in doubt, and one about any other column does not", () => {
  const doubtOf = (heading) => read({ History: marked(heading, "A", "S") }).problems[0].doubt;
  expect([doubtOf("STATUS")?.text, doubtOf("GRP")]).toEqual([expect.stringMatching(/STATUS may mark/), undefined]);
});

test("a reserve command, or Separated among many units, puts the rates in doubt", () => {
  const units = marked("Unit", "", "SEPARATED").map((row, at) => (row[5] ? row : row.with(5, `WZZ${at % 30}AA`)));
  const doubts = [marked("Command", "MEDCOM", "USARC"), units].map(
    (History) => read({ History }).problems[0].doubt.text,
  );
  expect(doubts).toEqual([expect.stringMatching(/Command may mark/), expect.stringMatching(/Unit may mark/)]);
});

test.each([
  ["USAR OFFICERS", "USAR"],
  ["LOSSES DURING FY25", "LOSSES"],
])("a block titled %s puts the rates in doubt, below the others or above them", (title, word) => {
  const doubted = (cell) => [
    { message: expect.stringContaining(`History!${cell} `), doubt: { text: expect.stringContaining(`"${word}"`) } },
  ];
  const below = [HEADER, ...ROWS, [], [title], HEADER, ...OTHERS];
  const above = [[title], HEADER, ...OTHERS, ["Everyone else"], HEADER, ...ROWS];
  expect(read({ History: below }).problems).toMatchObject(doubted(`A${ROWS.length + 3}`));
  expect(read({ History: above }).problems).toMatchObject(doubted("A1"));
});

test.each([
  ["As of 30 Sep 25", "As of 30 Sep 24"],
  ["Excludes USAR", "Page 2"],
  ["Army Reserve officers", "Army Reserve officers"],
])("pages titled %s and %s raise nothing", (first, second) => {
  const History = [[first], HEADER, ...ROWS.slice(0, 50), [second], HEADER, ...ROWS.slice(50)];
  expect(read({ History })).toMatchObject({ problems: [], history: clean });
});

test("a value that is new is asked about alone, and once however it is spelt", () => {
  const History = marked("STATUS", "Active", ([fy]) => (fy % 2 ? "TDY" : "tdy"));
  expect(read({ History, "Column Headings": answers(["STATUS = Active", "Counts"]) }).problems).toMatchObject([
    { severity: "error", question: { values: [{ rows: OTHERS.length, counts: true }] } },
  ]);
});

test.each([
  ["STATUS", "Active", "Active"],
  ["SEX", "F", "M"],
  ["Component", "RA", "Regular Army"],
  ["Command", "MEDCOM", "FORSCOM"],
  ["Source of Commission", "ROTC", "USAR"],
  ["MARITAL_STATUS", "Married", "Separated"],
  ["REMARKS", undefined, ([, id]) => id.replace(/\d/g, (digit) => "abcdefghij"[digit])],
])("%s with %s raises nothing", (...column) => {
  expect(read({ History: marked(...column) }).problems).toEqual([]);
});

test("a status with very many values is asked about by its commonest", () => {
  const History = marked("LOSS_REASON", undefined, ([, id]) => id.replace(/\d/g, (digit) => "abcdefghij"[digit]));
  const [{ question }] = read({ History }).problems;
  expect([question.values.length, ...question.values.slice(0, 2).map(({ value }) => value)]).toEqual([
    13,
    "(blank)",
    "(other)",
  ]);
});

test("a question shows no ID that has slipped into the column", () => {
  expect(JSON.stringify(read({ History: marked("STATUS", "Active", ([, id]) => id) }).problems)).not.toContain("ZQ");
});

test("another sheet with a roster's headings is named, in a folder too, and is in doubt only if it is newer", () => {
  const year = (wanted) => [HEADER, ...ROWS.filter(([fy]) => fy === wanted)];
  const History = [HEADER, ...ROWS.filter(([fy]) => fy < 2025)];
  const { problems } = read({ History, Old: year(2024), Staff: year(2024).map((row) => row.slice(1)) });
  expect(problems.map(({ question, doubt }) => [question.sheet, question.readable, doubt])).toEqual([
    ["Old", true, undefined],
    ["Staff", false, undefined],
  ]);
  const { json } = ofm("rates", writeFolder({ ...specialist(), History, export: year(2025) }), "--json");
  expect(json.rosterDoubt).toMatch(/FY2025 on the sheet "export"/);
});

test("a sheet with unknown headings is in doubt if its IDs show it to be newer, whatever its name", () => {
  const unknown = (wanted) => [
    ["Taken", "Person Key", "Spec", "Pay Gr", "Svc"],
    ...ROWS.filter(([fy]) => fy === wanted),
  ];
  const doubtsWith = (sheets) => read(sheets).problems.flatMap(({ doubt }) => doubt?.text ?? []);
  const sheets = {
    FY23: [HEADER, ...ROWS.filter(([fy]) => fy === 2023)],
    FY24: [HEADER, ...ROWS.filter(([fy]) => fy === 2024)],
  };
  for (const name of ["Sep25 pull", "FY25"])
    expect(doubtsWith({ ...sheets, [name]: unknown(2025) })).toEqual([
      expect.stringContaining(`"${name}" seems to hold a newer`),
    ]);
  const said = answers(["Sheet = Pull", "Does not count"]);
  expect(read({ ...sheets, Pull: unknown(2025), "Column Headings": said }).problems).toEqual([]);
  const positions = [["Line", "Level"], ...ROWS.map(([, , , grade], at) => [`P${at}`, grade])];
  expect(read({ ...sheets, Old: unknown(2023), Copy: unknown(2024), Positions: positions }).problems).toEqual([]);
  expect(read({ ...sheets, "New roster": positions }).problems).toMatchObject([{ question: { sheet: "New roster" } }]);
});

test("when no officer can be read, the commonest cause is named", () => {
  const errorIn = (change) =>
    read({ History: [HEADER, ...ROWS.map(change)] }).problems.find(({ severity }) => severity === "error").message;
  expect(errorIn((row) => row.with(2, "70B"))).toMatch(/^History!C2 is not one of .* Authorizations has: CD, OT, PA/);
  expect(errorIn((row) => row.with(3, "SGT"))).toMatch(/^History!D2 is a warrant, enlisted .* Check the column Grade/);
});

test("a footer is passed over, and an officer's row that has slipped sideways is not", () => {
  const footers = [
    ["Run date", "02-OCT-25", "Page 1 of 1"],
    ["02-OCT-25", "Page 2 of 2", "CUI"],
    ["Total", 99, 99, 99],
    ["Prepared by", "MAJ Quillfeather", "G-1", "MAJ"],
    ["Checked by", "A. Reader", "G-1", "LTC", "12-OCT-25"],
  ];
  expect(read({ History: [HEADER, ...ROWS, ...footers] })).toMatchObject({ problems: [], history: clean });
  expect(inputsOf({ History: [HEADER, ...ROWS, ...footers] }).history.codes).not.toContain("G-1");
  expect(read({ History: [HEADER, ...ROWS, ROWS[0].slice(1)] }).problems[0].severity).toBe("error");
});
