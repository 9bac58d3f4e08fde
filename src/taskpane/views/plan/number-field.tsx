import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useState } from "react";
import { labelOf, refusalOf, type MissionGrid, type MissionNumber } from "../../../report/outlook/mission-grid.ts";
import { figure } from "../../../report/words.ts";
import { overrule } from "../../planning.ts";
import { usePane } from "../common.tsx";

const useStyles = makeStyles({
  field: {
    boxSizing: "border-box",
    width: "3.2em",
    height: "24px",
    padding: "0 4px",
    border: `1px solid ${tokens.colorNeutralStroke1}`,
    borderBottomColor: tokens.colorNeutralStrokeAccessible,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground1,
    color: tokens.colorNeutralForeground1,
    font: "inherit",
    textAlign: "right",
  },
  overruled: {
    border: `2px solid ${tokens.colorBrandStroke1}`,
    backgroundColor: tokens.colorBrandBackground2,
    fontWeight: tokens.fontWeightBold,
  },
  refused: { border: `2px solid ${tokens.colorStatusDangerBorder2}` },
});

export interface Refusal {
  readonly number: MissionNumber;
  readonly reason: string;
}

interface Props {
  readonly mission: MissionGrid;
  readonly number: MissionNumber;
  readonly isRefused: boolean;
  readonly refuse: (refusal?: Refusal) => void;
}

/** Works like a cell: Enter or leaving it enters the number, Escape drops it, and clearing it takes it back. */
export function NumberField({ mission, number, isRefused, refuse }: Props) {
  const styles = useStyles();
  const [pane, { busy }] = usePane();
  const [typed, setTyped] = useState<string>();
  const planned = figure(number.count).replaceAll(",", "");
  const drop = () => {
    setTyped(undefined);
    if (isRefused) refuse(undefined);
  };
  const enter = async () => {
    const text = typed?.trim();
    if (busy || text === undefined) return;
    // Typing the plan's own number holds it there.
    if (text === (number.rule === "Exactly" ? planned : "")) return drop();
    const reason = text === "" ? undefined : refusalOf(mission, number, text);
    refuse(reason === undefined ? undefined : { number, reason });
    if (reason !== undefined) return;
    await overrule(pane, mission.fiscalYear, [{ ...number, count: text === "" ? undefined : Number(text) }]);
    setTyped(undefined);
  };
  return (
    <input
      className={mergeClasses(styles.field, number.rule === "Exactly" && styles.overruled, isRefused && styles.refused)}
      inputMode="numeric"
      aria-label={labelOf(mission, number)}
      aria-invalid={isRefused}
      readOnly={busy !== undefined}
      value={typed ?? planned}
      onChange={({ target }) => setTyped(target.value)}
      // React reports no change when a number is typed over itself.
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onFocus={({ target }) => target.select()}
      onBlur={() => void enter()}
      onKeyDown={({ key }) => {
        if (key === "Enter") void enter();
        if (key === "Escape") drop();
      }}
    />
  );
}
