import { Button } from "@fluentui/react-components";
import { fy } from "../../../report/words.ts";
import { dateRows, discardTyped, overrule } from "../../planning.ts";
import type { TypedOver, WorkbookScan } from "../../state.ts";
import { Banner, CellLink, useCommonStyles, usePane } from "../common.tsx";

function TypedOverQuestion({ typed }: { readonly typed: readonly TypedOver[] }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const rows = typed.flatMap(({ decision, typed: count }) =>
    decision && typeof count === "number" ? { ...decision, count } : [],
  );
  const them = typed.length > 1 ? "them" : "it";
  const actions = (
    <>
      {rows.length === typed.length && (
        <Button
          appearance="primary"
          disabledFocusable={busy !== undefined}
          onClick={() => void overrule(pane, typed[0].fiscalYear, rows, true)}
        >
          Plan around {them}
        </Button>
      )}
      <Button disabledFocusable={busy !== undefined} onClick={() => void discardTyped(pane)}>
        Discard {them}
      </Button>
    </>
  );
  return (
    <Banner intent="warning" title="You have typed over the mission" actions={actions}>
      <ul className={styles.list}>
        {typed.map(({ label, was, typed: now, cell }) => (
          <li key={`${cell.row} ${cell.column}`}>
            {label}: {String(now ?? "blank")} in place of {was}. <CellLink cell={cell} />
          </li>
        ))}
      </ul>
    </Banner>
  );
}

/** What must be settled before the next plan. */
export function PlanQuestions({ scan: { dating, typedOver } }: { readonly scan: WorkbookScan }) {
  const [pane, { busy }] = usePane();
  if (!dating) return typedOver.length > 0 ? <TypedOverQuestion typed={typedOver} /> : null;
  const answer = (fiscalYear: number) => (
    <Button
      appearance={fiscalYear === dating.from ? "primary" : "secondary"}
      disabledFocusable={busy !== undefined}
      onClick={() => void dateRows(pane, fiscalYear)}
    >
      Year 1 is {fy(fiscalYear + 1)}
    </Button>
  );
  const actions = (
    <>
      {answer(dating.from)}
      {answer(dating.to)}
    </>
  );
  return (
    <Banner intent="warning" title="The fiscal year has moved" actions={actions}>
      {dating.question}
    </Banner>
  );
}
