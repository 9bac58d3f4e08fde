import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useMemo } from "react";
import type { Choice } from "../../../jobs/job.ts";
import { picturesOf } from "../../../report/report.ts";
import type { Figure } from "../../../workbook/figure.ts";
import { makeThePlan } from "../../options/actions.ts";
import { Pictures } from "../chart/pictures.tsx";
import { CellLinks, useCommonStyles, usePane } from "../common.tsx";
import { ConfirmedButton } from "../confirm.tsx";
import { Details, Headline, NextSteps, Paragraphs, Warnings, afterFirst, type ResultProps } from "../result.tsx";
import { SideBySide } from "./side-by-side.tsx";

const useStyles = makeStyles({
  options: {
    display: "grid",
    gap: tokens.spacingHorizontalXL,
    gridTemplateColumns: "repeat(auto-fit, minmax(min(100%, 380px), 1fr))",
  },
  option: { alignItems: "flex-start", gap: tokens.spacingVerticalS },
});

/** The last line is the one that is drawn solid. */
const withPlanLast = ({ lines, ...figure }: Figure): Figure => ({
  ...figure,
  lines: [...lines.slice(1), ...lines.slice(0, 1)],
});

/** An option's finding opens with its name and what it is, which the pane shows already. */
const answerTo = ({ name }: Choice, finding = ""): string => afterFirst(finding.replace(name, ""));

function Adoption({ choice }: { readonly choice: Choice }) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const { edits, notes, refusal } = choice;
  if (refusal) return <p className={styles.quiet}>{refusal}</p>;
  const confirm = (
    <div className={styles.tight}>
      <ul className={styles.list} aria-label="Inputs that will change">
        {edits.map(({ text, cells }) => (
          <li key={text}>
            {text} <CellLinks cells={cells} />
          </li>
        ))}
      </ul>
      <Paragraphs sentences={notes} />
    </div>
  );
  return (
    <ConfirmedButton label="Make this the plan" confirm={confirm} act={() => void makeThePlan(pane, choice.name)} />
  );
}

/** The options side by side, and then what each one does. */
export function Comparison(props: ResultProps) {
  const styles = useStyles();
  const common = useCommonStyles();
  const { result } = props.shown;
  const { findings, choices = [], warnings } = result;
  const figures = useMemo(() => picturesOf(result).map(withPlanLast), [result]);
  const [comparison, ...others] = result.tables;
  const answers = choices.map((choice, at) => answerTo(choice, findings[`option${at + 1}`]));
  // A lone option's answer starts in the headline, and so goes on under it.
  const isAlone = choices.length === 1;
  return (
    <section className={common.stack} aria-label="Result of the comparison">
      <h2 className={common.unseen}>The comparison</h2>
      <Headline {...props} />
      <Paragraphs sentences={[afterFirst(findings.main), ...(isAlone ? answers : [])]} />
      <SideBySide table={comparison} />
      <Paragraphs sentences={[findings.worse]} />
      <Warnings warnings={warnings} />
      <Pictures figures={figures} />
      <div className={styles.options}>
        {choices.map((choice, at) => (
          <div
            key={choice.name}
            className={mergeClasses(common.tight, styles.option)}
            role="group"
            aria-label={choice.name}
          >
            <h3 className={mergeClasses(common.subheading, common.text)}>{choice.name}</h3>
            {!isAlone && <Paragraphs sentences={[answers[at]]} />}
            {!props.old && <Adoption choice={choice} />}
          </div>
        ))}
      </div>
      <NextSteps {...props} />
      <Details result={result} tables={others} />
    </section>
  );
}
