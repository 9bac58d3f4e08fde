import { median } from "d3-array";
import type { Header } from "../cells/header.ts";
import type { Key } from "../cells/headings.ts";
import type { Row, Scale } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { textOf } from "../cells/words.ts";

// Continuation may be kept as the share who leave.

export const saysLosses = (text: string): boolean =>
  /(^|[^a-z])(loss|attrition)/i.test(text) && !/continu|retention|retain|stay|surviv/i.test(text);

/** Rounded, so that a loss of 4.18% and a continuation of 95.82% give the same plan. */
export const staying = (loss: number): number => Number((1 - loss).toFixed(14));

/** Whether the sheet's name, a title or a heading says so. Rates too high to be losses are not converted. */
export function holdsLosses(
  view: View,
  header: Header,
  rows: readonly Row[],
  keys: readonly Key[],
  scale: Scale,
): boolean {
  const titles = view.rows.slice(0, header.row).flatMap((cells = []) => cells.map(textOf));
  const heading = textOf(view.row(header.row)[header.columns.get("Rate") ?? -1]);
  const corner = view
    .row(header.row)
    .map(textOf)
    .filter(() => !header.columns.has("Rate"));
  const words = /continu|retention/i.test(heading) ? [] : [view.location.sheet, heading, ...corner, ...titles];
  if (!words.some(saysLosses)) return false;
  const shares = rows.flatMap((row) =>
    keys.flatMap((key) => {
      const typed = row.typed(key);
      return typeof typed === "object" ? typed.value / (scale.points && !typed.percent ? 100 : 1) : [];
    }),
  );
  if ((median(shares) ?? 0) <= 0.5) return true;
  view.warn(
    "starts a table that speaks of losses, but most of its rates are above 50%, so they are read as the share who stay. If that is right, reword the title.",
    view.corner,
  );
  return false;
}
