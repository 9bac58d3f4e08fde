import type { Students } from "../../model/pipeline.ts";
import type { Codes } from "../cells/codes.ts";
import { headerIfOurs } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import type { View } from "../cells/view.ts";

export function readStudents(view: View | undefined, codes: Codes): Students[] {
  const header = codes.sources && headerIfOurs(view, { required: ["Source", "FY", "Number"] });
  if (!view || !header) return [];
  return dataRows(view, header, { subject: "Source", writtenOnce: ["Source"] }).flatMap((row) => {
    const { source } = codes.readSource(row) ?? {};
    const fiscalYear = row.count("FY");
    const count = row.count("Number");
    if (source === undefined || fiscalYear === undefined || count === undefined) return [];
    return [{ source, fiscalYear, count, cell: row.cell("Number") }];
  });
}
