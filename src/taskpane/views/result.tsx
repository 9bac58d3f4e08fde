import { Field, Select } from "@fluentui/react-components";
import { useState } from "react";
import type { JobName } from "../../jobs/jobs.ts";
import { sentencesOf } from "../../report/report.ts";
import type { Shown } from "../state.ts";
import { Banner, CellLink, CellLinks, useCommonStyles, usePane } from "./common.tsx";
import { ConfirmedButton } from "./confirm.tsx";
import { ResultTable } from "./table.tsx";

const INTENTS = { good: "success", caution: "warning", "no-plan": "error" } as const;

/** Fewer AOCs than this fit on the pane together. */
const FILTER_FROM = 5;

interface Props {
  readonly name: JobName;
  readonly shown: Shown;
  /** The inputs have changed since. */
  readonly old: boolean;
}

export function ResultView({ name, shown: { result, written }, old }: Props) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const [chosen, setChosen] = useState("");
  const { verdict, headline, findings, warnings = [], lists = [], tables, sheets, offer } = result;
  const aocs = [...new Set(tables.flatMap(({ rows }) => rows.flatMap(({ aoc }) => aoc ?? [])))].sort();
  const aoc = aocs.includes(chosen) ? chosen : "";
  // The finding named `warnings` is the same sentences again, for the sheet.
  const rest = [...new Set([...warnings, ...sentencesOf({ ...findings, warnings: undefined }).slice(1)])];
  const paragraphs = (sentences: readonly string[]) =>
    sentences.map((sentence) => (
      <p key={sentence} className={styles.text}>
        {sentence}
      </p>
    ));
  // The numbers come before the small print, unless something is amiss.
  const ahead = verdict === "good" ? 1 : 3;
  return (
    <section className={styles.stack} aria-label="Result">
      <Banner intent={old ? "info" : INTENTS[verdict]} title={old ? `From older inputs: ${headline}` : headline}>
        {findings.main}
      </Banner>
      {paragraphs(rest.slice(0, ahead))}
      {lists.map(({ title, items }, index) => (
        <div key={index} className={styles.tight}>
          <h3 className={styles.subheading}>{title}</h3>
          <ul className={styles.list} aria-label={title}>
            {items.map(({ text, cells }) => (
              <li key={text} className={styles.text}>
                {text} <CellLinks cells={cells} />
              </li>
            ))}
          </ul>
        </div>
      ))}
      {offer && <ConfirmedButton {...offer} act={() => void pane.run(name, { [offer.setting]: true })} />}
      {written && sheets.length > 0 && (
        <p className={styles.quiet}>
          Written to{" "}
          {sheets.map(({ name: sheet }, index) => (
            <span key={sheet}>
              {index > 0 && ", "}
              <CellLink cell={{ sheet, row: 0, column: 0 }}>{sheet}</CellLink>
            </span>
          ))}
          .
        </p>
      )}
      {aocs.length >= FILTER_FROM && (
        <Field label="Show AOC" orientation="horizontal">
          <Select value={aoc} onChange={(_, { value }) => setChosen(value)}>
            <option value="">All</option>
            {aocs.map((code) => (
              <option key={code}>{code}</option>
            ))}
          </Select>
        </Field>
      )}
      {tables.map((table) => (
        <ResultTable key={table.title} table={table} aoc={aoc} />
      ))}
      {paragraphs(rest.slice(ahead))}
    </section>
  );
}
