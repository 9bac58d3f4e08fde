import { Field, Select, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useMemo, useState } from "react";
import type { Result } from "../../jobs/job.ts";
import { picturesOf } from "../../report/report.ts";
import type { Table } from "../../report/table.ts";
import { counted, sentencesIn } from "../../report/words.ts";
import { browserVersion, canDownload } from "../office.ts";
import { lacksOptions } from "../options/briefed.ts";
import { saveSlides, saveSlidesWithOptions } from "../sharing.ts";
import type { Shown } from "../state.ts";
import { Pictures } from "./chart/pictures.tsx";
import { Banner, CellLink, CellLinks, Folded, useCommonStyles, usePane } from "./common.tsx";
import { ConfirmedButton } from "./confirm.tsx";
import { ResultTable } from "./table.tsx";

/** The filter is offered from this many AOCs. Fewer fit on the pane together. */
const FILTER_FROM = 5;
/** Any further tables are under Details. */
const TABLES_SHOWN = 3;
const WARNINGS_SHOWN = 3;

const useStyles = makeStyles({
  tables: {
    display: "grid",
    gap: tokens.spacingHorizontalXL,
    gridTemplateColumns: "repeat(auto-fit, minmax(min(100%, 420px), 1fr))",
  },
});

export function Slides({ shown, old }: ResultProps) {
  const styles = useCommonStyles();
  const [pane, { scan, rolledUp }] = usePane();
  const { deck, headline } = shown.result;
  if (!deck || old) return null;
  const save = () =>
    scan && lacksOptions(shown, scan) ? saveSlidesWithOptions(pane) : saveSlides(pane, deck, headline);
  const isUnnamed = shown !== rolledUp && !scan?.inputs.settings.corpsName;
  if (canDownload())
    return (
      <>
        <ConfirmedButton label="Download the slides" act={() => void save()} />
        {isUnnamed && <p className={styles.quiet}>For the slides' title, enter a Corps name on the Settings sheet.</p>}
      </>
    );
  return (
    <p className={styles.text}>
      This Excel does not let an add-in save a file. For slides, save the workbook, open it at {browserVersion()} in
      your browser, and run this again there.
    </p>
  );
}

function Links({ lists = [] }: Pick<Result, "lists">) {
  const styles = useCommonStyles();
  return lists.map(({ title, items }, index) => (
    <div key={index} className={styles.tight}>
      <h3 className={styles.subheading}>{title}</h3>
      <ul className={styles.list} aria-label={title}>
        {items.map(({ text: words, cells }) => (
          <li key={words} className={styles.text}>
            {words} <CellLinks cells={cells} />
          </li>
        ))}
      </ul>
    </div>
  ));
}

export function SheetLinks({ sheets }: { readonly sheets: readonly string[] }) {
  return sheets.map((sheet, index) => (
    <span key={sheet}>
      {index > 0 && ", "}
      <CellLink cell={{ sheet, row: 0, column: 0 }}>{sheet}</CellLink>
    </span>
  ));
}

export interface ResultProps {
  readonly shown: Shown;
  /** The inputs have changed since, or have errors. */
  readonly old?: boolean;
  readonly accept?: (offer: NonNullable<Result["offer"]>) => void;
}

export function Paragraphs({ sentences }: { readonly sentences: readonly (string | undefined)[] }) {
  const styles = useCommonStyles();
  return sentences.filter(Boolean).map((sentence) => (
    <p key={sentence} className={mergeClasses(styles.text, styles.prose)}>
      {sentence}
    </p>
  ));
}

/** The findings after the main one: the small print, or the others. The one named `warnings` only repeats them. */
function laterFindings({ findings, details = [], warnings = [] }: Result, smallPrint: boolean): string[] {
  return Object.entries(findings).flatMap(([name, each]) =>
    each && !["main", "warnings"].includes(name) && details.includes(name) === smallPrint && !warnings.includes(each)
      ? each
      : [],
  );
}

export const afterFirst = (text: string): string => sentencesIn(text).slice(1).join(" ");

/** A briefing is still made when the long run has no plan. */
const isRefusal = ({ verdict, deck }: Result): boolean => verdict === "no-plan" && !deck;

function intentOf(result: Result) {
  if (isRefusal(result)) return "error";
  // A choice among options is neither good nor bad.
  if (result.choices) return "info";
  return result.verdict === "good" ? "success" : "warning";
}

/** The result's first sentence. */
export function Headline({ shown: { result }, old }: ResultProps) {
  const { headline, findings } = result;
  return (
    <Banner intent={old ? "warning" : intentOf(result)} title={old ? `Out of date: ${headline}` : headline}>
      {sentencesIn(findings.main)[0]}
    </Banner>
  );
}

export function Warnings({ warnings = [] }: Pick<Result, "warnings">) {
  return (
    <>
      <Paragraphs sentences={warnings.slice(0, WARNINGS_SHOWN)} />
      {warnings.length > WARNINGS_SHOWN && (
        <Folded title={counted(warnings.length - WARNINGS_SHOWN, "more warning")}>
          <Paragraphs sentences={warnings.slice(WARNINGS_SHOWN)} />
        </Folded>
      )}
    </>
  );
}

/** The cells that a result points to, what it offers to do next, and where it is written. */
export function NextSteps({ shown: { result, written }, old, accept }: ResultProps) {
  const styles = useCommonStyles();
  const { sheets, offer } = result;
  return (
    <>
      <Links lists={result.lists} />
      {offer && accept && !old && <ConfirmedButton {...offer} act={() => accept(offer)} />}
      {written && sheets.length > 0 && (
        <p className={styles.quiet}>
          Written to <SheetLinks sheets={sheets.map(({ name }) => name)} />.
        </p>
      )}
    </>
  );
}

function Tables({ tables, aoc }: { readonly tables: readonly Table[]; readonly aoc?: string }) {
  const styles = useStyles();
  return (
    <div className={styles.tables}>
      {tables.map((table) => (
        <ResultTable key={table.title} table={table} aoc={aoc} />
      ))}
    </div>
  );
}

/** A result's small print and some of its tables, folded away. */
export function Details({ result, ...rest }: { readonly result: Result } & Parameters<typeof Tables>[0]) {
  const smallPrint = laterFindings(result, true);
  if (smallPrint.length + rest.tables.length === 0) return null;
  return (
    <Folded title="Details">
      <Paragraphs sentences={smallPrint} />
      <Tables {...rest} />
    </Folded>
  );
}

/** One sentence and one picture, then the rest in order of importance. */
export function ResultView(props: ResultProps) {
  const styles = useCommonStyles();
  const { result } = props.shown;
  const [chosen, setChosen] = useState("");
  const figures = useMemo(() => picturesOf(result), [result]);
  const tables = result.tables.filter(({ rows }) => rows.length > 0);
  const aocs = [...new Set(tables.flatMap(({ rows }) => rows.flatMap(({ aoc }) => aoc ?? [])))].sort();
  const aoc = aocs.includes(chosen) ? chosen : "";
  return (
    <section className={styles.stack} aria-label="Result">
      <Headline {...props} />
      <Paragraphs sentences={[afterFirst(result.findings.main)]} />
      <Slides {...props} />
      {!isRefusal(result) && <Pictures figures={figures} />}
      <Warnings warnings={result.warnings} />
      <Paragraphs sentences={laterFindings(result, false)} />
      <NextSteps {...props} />
      {aocs.length >= FILTER_FROM && (
        <Field className={styles.form} label="Show AOC" orientation="horizontal">
          <Select className={styles.narrow} value={aoc} onChange={(_, { value }) => setChosen(value)}>
            <option value="">All</option>
            {aocs.map((code) => (
              <option key={code}>{code}</option>
            ))}
          </Select>
        </Field>
      )}
      <Tables tables={tables.slice(0, TABLES_SHOWN)} aoc={aoc} />
      <Details result={result} tables={tables.slice(TABLES_SHOWN)} aoc={aoc} />
    </section>
  );
}
