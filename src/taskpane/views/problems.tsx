import { isError, type Problem } from "../../input/problems.ts";
import { address } from "../../model/address.ts";
import { counted } from "../../report/words.ts";
import { Banner, CellLink, CellLinks, useCommonStyles } from "./common.tsx";
import { QuestionView } from "./question.tsx";

function Item({ problem }: { readonly problem: Problem }) {
  const { message, cells } = problem;
  const styles = useCommonStyles();
  const first = cells.at(0);
  return (
    <li>
      <p className={styles.text}>
        {first && <CellLink cell={first} />}
        {first ? message.slice(address(first).length) : message}
      </p>
      {cells.length > 1 && (
        <p className={styles.quiet}>
          See also <CellLinks cells={cells.slice(1)} />
        </p>
      )}
      <QuestionView problem={problem} />
    </li>
  );
}

/** Errors in full. Warnings fold away, since they stop nothing. */
export function Problems({ problems, open }: { readonly problems: readonly Problem[]; readonly open?: boolean }) {
  const styles = useCommonStyles();
  const errors = problems.filter(isError);
  const warnings = problems.filter((problem) => !isError(problem));
  const list = (items: readonly Problem[], label: string) => (
    <ul className={styles.list} aria-label={label}>
      {items.map((problem, index) => (
        <Item key={index} problem={problem} />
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
        <details open={open ?? warnings.some(({ question }) => question)}>
          <summary className={styles.summary}>{counted(warnings.length, "warning")} about the inputs</summary>
          {list(warnings, "Warnings")}
        </details>
      )}
    </>
  );
}
