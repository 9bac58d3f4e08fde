import { byCode, type Source } from "../../model/corps.ts";
import { headerIfOurs } from "../cells/header.ts";
import { scaleOf } from "../cells/row.ts";
import { dataRows } from "../cells/rows.ts";
import type { View } from "../cells/view.ts";
import { textOf } from "../cells/words.ts";

export function readSources(view: View | undefined): Source[] | undefined {
  const header = headerIfOurs(view, {
    required: ["Source"],
    optional: ["Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
  });
  if (!view || !header) return undefined;
  const rows = dataRows(view, header, { subject: "Source", knows: () => true });
  const scale = scaleOf(rows, ["Yield"]);
  const sources = rows.map((row, position): Source => ({
    name: textOf(row.value("Source")),
    position,
    credit: row.count("Credit", 0) ?? 0,
    leadYears: row.count("Lead years", 0) ?? 0,
    yield: row.share("Yield", scale, 1) ?? 1,
    cost: row.dollars("Cost", 0) || undefined,
    ...row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity),
    nameCell: row.cell("Source"),
  }));
  return sources.length > 0 ? sources.sort((a, b) => byCode(a.name, b.name)) : undefined;
}
