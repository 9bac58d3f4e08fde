import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { KeyboardEvent } from "react";
import { TABS, type Tab } from "../../jobs/job.ts";
import { WIDE } from "./common.tsx";

const useStyles = makeStyles({
  tabs: {
    display: "flex",
    position: "sticky",
    top: 0,
    zIndex: 1,
    justifyContent: "space-between",
    backgroundColor: tokens.colorNeutralBackground1,
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
    [WIDE]: { justifyContent: "flex-start", columnGap: tokens.spacingHorizontalXXL },
  },
  tab: {
    padding: `${tokens.spacingVerticalS} ${tokens.spacingHorizontalXS}`,
    border: "none",
    background: "none",
    color: tokens.colorNeutralForeground2,
    font: "inherit",
    cursor: "pointer",
    ":hover": { backgroundColor: tokens.colorSubtleBackgroundHover },
  },
  chosen: {
    paddingBottom: `calc(${tokens.spacingVerticalS} - 3px)`,
    borderBottom: `3px solid ${tokens.colorCompoundBrandStroke}`,
    color: tokens.colorNeutralForeground1,
    fontWeight: tokens.fontWeightSemibold,
  },
});

const NAMES = Object.keys(TABS) as Tab[];

export const idOfTab = (tab: Tab): string => `tab-${tab}`;

/** Not Fluent's TabList, which adds hidden elements that take the focus, and so fails axe. */
export function Tabs({ chosen, choose }: { readonly chosen: Tab; readonly choose: (tab: Tab) => void }) {
  const styles = useStyles();
  const move = (event: KeyboardEvent) => {
    const at = NAMES.indexOf(chosen);
    const to = ({ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 } as Partial<Record<string, number>>)[
      event.key
    ];
    if (to === undefined) return;
    const tab = NAMES[(to + NAMES.length) % NAMES.length];
    event.preventDefault();
    choose(tab);
    document.getElementById(idOfTab(tab))?.focus();
  };
  return (
    <div className={styles.tabs} role="tablist">
      {NAMES.map((tab) => (
        <button
          key={tab}
          id={idOfTab(tab)}
          type="button"
          role="tab"
          className={mergeClasses(styles.tab, tab === chosen && styles.chosen)}
          aria-selected={tab === chosen}
          tabIndex={tab === chosen ? 0 : -1}
          onClick={() => choose(tab)}
          onKeyDown={move}
        >
          {TABS[tab].title}
        </button>
      ))}
    </div>
  );
}
