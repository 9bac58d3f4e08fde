import { isError, type Problem } from "../../input/problems.ts";
import type { JobName } from "../../jobs/jobs.ts";
import { address } from "../../model/address.ts";
import { counted, sentencesIn } from "../../report/words.ts";
import { Banner, CellLink, CellLinks, useCommonStyles } from "./common.tsx";
import { QuestionView } from "./question.tsx";

interface Props {
  readonly problems: readonly Problem[];
  /** The job that found them. */
  readonly asker?: JobName;
}

function Item({ problem, asker }: { readonly problem: Problem } & Pick<Props, "asker">) {
  const { cells, question } = problem;
  // The later sentences explain how to type the answer, which the buttons here make unnecessary.
  const message =
    question?.about === "who counts" || (question?.about === "sheet" && question.readable)
      ? sentencesIn(problem.message)[0]
      : problem.message;
  const styles = useCommonStyles();
  const first = cells.at(0);
  const at = first ? message.indexOf(address(first)) : -1;
  return (
    <li className={styles.tight}>
      <p className={styles.text}>
        {at < 0 ? `${message} ` : message.slice(0, at)}
        {first && <CellLink cell={first} />}
        {first && at >= 0 && message.slice(at + address(first).length)}
      </p>
      {cells.length > 1 && (
        <p className={styles.quiet}>
          See also <CellLinks cells={cells.slice(1)} />
        </p>
      )}
      <QuestionView problem={problem} asker={asker} />
    </li>
  );
}

/** Errors in full. Warnings fold away, since they stop nothing. */
export function Problems({ problems, asker }: Props) {
  const styles = useCommonStyles();
  const errors = problems.filter(isError);
  const warnings = problems.filter((problem) => !isError(problem));
  const list = (items: readonly Problem[], label: string) => (
    <ul className={styles.list} aria-label={label}>
      {items.map((problem, index) => (
        <Item key={index} problem={problem} asker={asker} />
      ))}
    </ul>
  );
  return (
    <>
      {errors.length > 0 && (
        <Banner intent="error" title={`${counted(errors.length, "problem")} to mend in the inputs`} />
      )}
      {errors.length > 0 && list(errors, "Problems")}
      {warnings.length > 0 && (
        <details open={warnings.some(({ question, doubt }) => question ?? doubt)}>
          <summary className={styles.summary}>{counted(warnings.length, "warning")} about the inputs</summary>
          {list(warnings, "Warnings")}
        </details>
      )}
    </>
  );
}
