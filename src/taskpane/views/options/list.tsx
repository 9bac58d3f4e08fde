import { Button, Checkbox, Link, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useEffect, useRef } from "react";
import type { WhatIf } from "../../../model/changes.ts";
import { optionText } from "../../../report/options/describe.ts";
import { MOST_COMPARED, compare, comparedIn, suggestOptions, tick } from "../../options/actions.ts";
import { draftOf, newChange } from "../../options/draft.ts";
import type { WorkbookScan } from "../../state.ts";
import { useCommonStyles, usePane } from "../common.tsx";
import { useResult } from "../job-status.tsx";
import { OptionBuilder } from "./builder.tsx";

/** With this many options of their own, the user needs no suggestions. */
const SUGGESTED = 3;

const useStyles = makeStyles({
  item: { display: "grid", gridTemplateColumns: "minmax(0, 1fr) auto", alignItems: "center" },
  name: { fontWeight: tokens.fontWeightSemibold, overflowWrap: "anywhere" },
  // Under the name, clear of its box.
  text: { gridColumn: "1 / -1", paddingLeft: "36px" },
  buttons: { "& > button": { flexGrow: 1 } },
});

interface Props {
  readonly scan: WorkbookScan;
}

function OptionItem({ whatIf, scan: { inputs } }: Props & { readonly whatIf: WhatIf }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, state] = usePane();
  const { name } = whatIf;
  const compared = comparedIn(inputs, state);
  const isTicked = compared.includes(name);
  const toggle = () => tick(pane, isTicked ? compared.filter((each) => each !== name) : [...compared, name]);
  return (
    <li className={styles.item}>
      {inputs.actual ? (
        <Checkbox
          label={{ children: name, className: styles.name }}
          checked={isTicked}
          disabled={!isTicked && compared.length === MOST_COMPARED}
          onChange={toggle}
        />
      ) : (
        <span className={styles.name}>{name}</span>
      )}
      <Link aria-label={`Edit ${name}`} onClick={() => pane.set({ option: draftOf(whatIf) })}>
        Edit
      </Link>
      <p className={mergeClasses(common.quiet, inputs.actual && styles.text)}>{optionText(whatIf, inputs)}</p>
    </li>
  );
}

/** The workbook's options, or the builder while one is open. */
export function OptionList({ scan, isDue }: Props & { readonly isDue: boolean }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, state] = usePane();
  const { busy, option } = state;
  const plan = useResult("plan", scan);
  const { inputs } = scan;
  const { whatIfs, actual } = inputs;
  const adder = useRef<HTMLButtonElement>(null);
  const isBuilding = option !== undefined;
  const wasBuilding = useRef(isBuilding);
  useEffect(() => {
    // The keyboard's place would be lost with the builder.
    if (wasBuilding.current && !isBuilding) adder.current?.focus({ preventScroll: true });
    wasBuilding.current = isBuilding;
  }, [isBuilding]);
  if (option) return <OptionBuilder draft={option} inputs={inputs} />;
  const isEmpty = whatIfs.length === 0;
  return (
    <>
      {isEmpty && actual && (
        <p className={common.text}>
          Set up to four courses of action beside the recommended plan. Your inputs stay as they are until you choose
          one.
        </p>
      )}
      {!isEmpty && (
        <ul className={common.list} aria-label="Options">
          {whatIfs.map((whatIf) => (
            <OptionItem key={whatIf.name} whatIf={whatIf} scan={scan} />
          ))}
        </ul>
      )}
      {actual && whatIfs.length > MOST_COMPARED && <p className={common.quiet}>Tick up to four to compare.</p>}
      <div className={mergeClasses(common.row, styles.buttons)}>
        <Button
          ref={adder}
          appearance={isEmpty ? "primary" : "secondary"}
          onClick={() => pane.set({ option: { name: "", changes: [newChange(inputs)] } })}
        >
          Add an option
        </Button>
        {actual && whatIfs.length < SUGGESTED && (
          <Button
            disabledFocusable={busy !== undefined}
            onClick={() => void suggestOptions(pane, plan.shown !== undefined && !plan.old)}
          >
            Suggest three
          </Button>
        )}
        {actual && !isEmpty && (
          <Button
            appearance={isDue ? "primary" : "secondary"}
            disabledFocusable={busy !== undefined || comparedIn(inputs, state).length === 0}
            onClick={() => void compare(pane)}
          >
            Compare
          </Button>
        )}
      </div>
    </>
  );
}
