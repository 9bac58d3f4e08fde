import { Field, Select, makeStyles, tokens } from "@fluentui/react-components";
import { useMemo, useState } from "react";
import type { Result } from "../../jobs/job.ts";
import { picturesOf } from "../../report/report.ts";
import type { Table } from "../../report/table.ts";
import { counted, sentencesIn } from "../../report/words.ts";
import type { Deck } from "../../workbook/slides/deck.ts";
import { browserVersion, canDownload } from "../office.ts";
import { saveSlides } from "../sharing.ts";
import type { Shown } from "../state.ts";
import { Pictures } from "./chart/pictures.tsx";
import { Banner, CellLink, CellLinks, useCommonStyles, usePane } from "./common.tsx";
import { ConfirmedButton } from "./confirm.tsx";
import { ResultTable } from "./table.tsx";

const INTENTS = { good: "success", caution: "warning", "no-plan": "error" } as const;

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

function Slides({ deck }: { readonly deck: Deck }) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const download = () => {
    void saveSlides(pane, deck);
  };
  if (canDownload()) return <ConfirmedButton label="Download the slides" act={download} />;
  return (
    <p className={styles.text}>
      This Excel does not let an add-in save a file. For slides, save the workbook, open it at {browserVersion()} in
      your browser, and run Briefing there.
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

interface Props {
  readonly shown: Shown;
  /** The inputs have changed since, or have errors. */
  readonly old?: boolean;
  readonly accept?: (offer: NonNullable<Result["offer"]>) => void;
}

/** One sentence and one picture, then the rest in order of importance. */
export function ResultView({ shown: { result, written }, old, accept }: Props) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [chosen, setChosen] = useState("");
  const figures = useMemo(() => picturesOf(result), [result]);
  const { verdict, headline, findings, details = [], warnings = [], tables, sheets, offer, deck } = result;
  const aocs = [...new Set(tables.flatMap(({ rows }) => rows.flatMap(({ aoc }) => aoc ?? [])))].sort();
  const aoc = aocs.includes(chosen) ? chosen : "";
  const [lead, ...more] = sentencesIn(findings.main);
  // The finding with the key `warnings` repeats the warnings for the sheet, so it is skipped here.
  const named = (small: boolean) =>
    Object.entries(findings).flatMap(([name, each]) =>
      each && !["main", "warnings"].includes(name) && details.includes(name) === small && !warnings.includes(each)
        ? each
        : [],
    );
  const paragraphs = (sentences: readonly string[]) =>
    sentences.filter(Boolean).map((sentence) => (
      <p key={sentence} className={common.text}>
        {sentence}
      </p>
    ));
  const tablesOf = (some: readonly Table[]) => (
    <div className={styles.tables}>
      {some.map((table) => (
        <ResultTable key={table.title} table={table} aoc={aoc} />
      ))}
    </div>
  );
  const filled = tables.filter(({ rows }) => rows.length > 0);
  return (
    <section className={common.stack} aria-label="Result">
      <Banner intent={old ? "warning" : INTENTS[verdict]} title={old ? `Out of date: ${headline}` : headline}>
        {lead}
      </Banner>
      {verdict !== "no-plan" && <Pictures figures={figures} />}
      {paragraphs([more.join(" "), ...warnings.slice(0, WARNINGS_SHOWN)])}
      {warnings.length > WARNINGS_SHOWN && (
        <details>
          <summary className={common.summary}>{counted(warnings.length - WARNINGS_SHOWN, "more warning")}</summary>
          <div className={common.stack}>{paragraphs(warnings.slice(WARNINGS_SHOWN))}</div>
        </details>
      )}
      {paragraphs(named(false))}
      <Links lists={result.lists} />
      {offer && !old && <ConfirmedButton {...offer} act={() => accept?.(offer)} />}
      {deck && !old && <Slides deck={deck} />}
      {written && sheets.length > 0 && (
        <p className={common.quiet}>
          Written to <SheetLinks sheets={sheets.map(({ name }) => name)} />.
        </p>
      )}
      {aocs.length >= FILTER_FROM && (
        <Field label="Show AOC" orientation="horizontal">
          <Select className={common.narrow} value={aoc} onChange={(_, { value }) => setChosen(value)}>
            <option value="">All</option>
            {aocs.map((code) => (
              <option key={code}>{code}</option>
            ))}
          </Select>
        </Field>
      )}
      {tablesOf(filled.slice(0, TABLES_SHOWN))}
      {named(true).length + filled.slice(TABLES_SHOWN).length > 0 && (
        <details>
          <summary className={common.summary}>Details</summary>
          <div className={common.stack}>
            {paragraphs(named(true))}
            {tablesOf(filled.slice(TABLES_SHOWN))}
          </div>
        </details>
      )}
    </section>
  );
}
