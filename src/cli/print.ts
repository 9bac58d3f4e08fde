import { SingleBar } from "cli-progress";
import type { Engine } from "../analysis/engine.ts";
import { problemText, type Problem } from "../input/problems.ts";
import { address } from "../model/address.ts";
import { sentencesOf, type Report } from "../report/report.ts";
import { asText, type Table } from "../report/table.ts";

/** A longer table is cut short here. The JSON and the sheets have all of it. */
const MOST_ROWS = 40;

/** Replaces control characters, so that text from a workbook cannot send commands to the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");

export function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function sayJson(json: unknown): void {
  process.stdout.write(`${JSON.stringify(json, undefined, 2)}\n`);
}

function tableText(table: Table): string {
  const { columns, cells } = asText(table);
  const rows = table.rows.slice(0, MOST_ROWS).map((row) => cells(row).map(({ text }) => text));
  const lines = [columns.map(({ heading }) => heading), ...rows];
  const widths = columns.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const aligned = lines.map((line) =>
    line
      .map((cell, column) => (columns[column].numeric ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("  ")
      .trimEnd(),
  );
  const more =
    table.rows.length > MOST_ROWS ? [`... and ${table.rows.length - MOST_ROWS} more rows: use --json or --out.`] : [];
  // A heat map's figures mislead without its note.
  const note = table.shades && table.note ? [table.note] : [];
  return [table.title, ...[...note, ...aligned, ...more].map((line) => `  ${line}`)].join("\n");
}

export function reportText({ headline, findings, lists = [], tables }: Report): string {
  const listed = lists.map(({ title, items }) =>
    [
      `${title}:`,
      ...items.map(({ text, cells }) => `  - ${text}${cells.length > 0 ? ` (${cells.map(address).join(", ")})` : ""}`),
    ].join("\n"),
  );
  return [
    [`${headline}.`, ...sentencesOf(findings)].join("\n"),
    ...listed,
    ...tables.filter(({ rows }) => rows.length > 0).map(tableText),
  ].join("\n\n");
}

export const problemJson = ({ cells, ...problem }: Problem) => ({ ...problem, cells: cells.map(address) });

export function tellProblems(problems: readonly Problem[]): void {
  for (const problem of problems) tell(`${problem.severity}: ${problemText(problem)}`);
}

/** A bar on standard error, shown only on a terminal. */
export function progressBar(): { readonly progress: Engine["progress"]; stop(): void } {
  const bar = new SingleBar({ format: "{label} {bar} {value}/{total}", barsize: 24, clearOnComplete: true });
  let started = false;
  return {
    progress(label, done, total) {
      if (!started) bar.start(total, done, { label });
      started = true;
      bar.setTotal(total);
      bar.update(done, { label });
    },
    stop: () => bar.stop(),
  };
}
