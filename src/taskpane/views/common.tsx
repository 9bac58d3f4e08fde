import {
  Link,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  MessageBarTitle,
  makeStyles,
  tokens,
  typographyStyles,
} from "@fluentui/react-components";
import { createContext, useContext, useSyncExternalStore, type ReactElement, type ReactNode } from "react";
import { address, type CellRef } from "../../model/address.ts";
import type { Pane } from "../pane.ts";
import type { State } from "../state.ts";

export const PaneContext = createContext<Pane | undefined>(undefined);

export const DarkContext = createContext(false);

export function usePane(): [Pane, State] {
  const pane = useContext(PaneContext) as Pane;
  return [pane, useSyncExternalStore(pane.subscribe, pane.snapshot)];
}

/** From this width, parts of a view stand side by side. */
export const WIDE = "@media (min-width: 900px)";

export const useCommonStyles = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: tokens.spacingVerticalM, minWidth: 0 },
  tight: { display: "flex", flexDirection: "column", gap: tokens.spacingVerticalXS, minWidth: 0 },
  row: { display: "flex", flexWrap: "wrap", gap: tokens.spacingHorizontalS, alignItems: "center" },
  heading: { ...typographyStyles.subtitle2, margin: 0 },
  subheading: { ...typographyStyles.body1Strong, margin: 0 },
  text: { margin: 0, overflowWrap: "anywhere" },
  quiet: { ...typographyStyles.caption1, color: tokens.colorNeutralForeground2, margin: 0, overflowWrap: "anywhere" },
  list: {
    margin: 0,
    padding: 0,
    listStyleType: "none",
    display: "flex",
    flexDirection: "column",
    gap: tokens.spacingVerticalS,
  },
  narrow: { minWidth: 0, "& select": { minWidth: 0, width: "100%", textOverflow: "ellipsis" } },
  form: { maxWidth: "560px" },
  prose: { maxWidth: "900px" },
  spread: { justifyContent: "space-between" },
  aside: { alignSelf: "flex-start" },
  unseen: { position: "absolute", width: "1px", height: "1px", overflow: "hidden", clipPath: "inset(50%)" },
  summary: { cursor: "pointer", padding: `${tokens.spacingVerticalXS} 0`, fontWeight: tokens.fontWeightSemibold },
});

interface BannerProps {
  readonly intent: "success" | "info" | "warning" | "error";
  readonly title?: string;
  readonly actions?: ReactElement;
  readonly children?: ReactNode;
}

export function Banner({ intent, title, actions, children }: BannerProps) {
  const styles = useCommonStyles();
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "error" ? "alert" : "status"}>
      <MessageBarBody className={styles.text}>
        {title && <MessageBarTitle>{title}.</MessageBarTitle>} {children}
      </MessageBarBody>
      {actions && <MessageBarActions>{actions}</MessageBarActions>}
    </MessageBar>
  );
}

/** In Excel, a link that selects the cell. Elsewhere, its text. */
export function CellLink({ cell, children = address(cell) }: { readonly cell: CellRef; readonly children?: string }) {
  const [pane] = usePane();
  if (!pane.excel) return <b>{children}</b>;
  return (
    <Link inline style={{ fontSize: "inherit" }} onClick={() => pane.select(cell)}>
      {children}
    </Link>
  );
}

export function CellLinks({ cells }: { readonly cells: readonly CellRef[] }) {
  return [...new Map(cells.map((cell) => [address(cell), cell]))].map(([name, cell], index) => (
    <span key={name}>
      {index > 0 && ", "}
      <CellLink cell={cell} />
    </span>
  ));
}

/** A part of a view that is folded away until it is wanted. */
export function Folded({ title, children }: { readonly title: string; readonly children: ReactNode }) {
  const styles = useCommonStyles();
  return (
    <details>
      <summary className={styles.summary}>{title}</summary>
      <div className={styles.stack}>{children}</div>
    </details>
  );
}
