import { textOfPart } from "../element.ts";
import { recordsOf } from "../records.ts";
import type { Copying } from "./copying.ts";
import type { ChosenSheet, Omitted } from "./screen.ts";

// Names the parts that no copy has, so that the user can be told.

/** By relationship type. */
const NAMES: readonly (readonly [RegExp, Omitted])[] = [
  [/^(comments|threadedComment)$/, "notes and comments"],
  [/^image$/, "pictures"],
  [/^pivot/, "PivotTables"],
  [/^(slicer|timeline)/, "slicers and timelines"],
  [/^(ctrlProp|control)$/, "form controls"],
  [/^(oleObject|package)$/, "embedded files"],
  [/^vbaProject$/, "macros"],
  [/^externalLink$/, "links to other workbooks"],
  [/^(connections|queryTable|xmlMaps)$/, "queries and connections"],
  [/^powerPivotData$/, "the Data Model"],
  [/^namedSheetView$/, "custom views"],
  [/[pP]roperties$|^thumbnail$/, "document properties"],
  [/^classificationlabels$/, "the sensitivity label"],
];

/** Parts that are copied, are reported elsewhere, or matter only to Excel. */
const UNREMARKABLE =
  /^(officeDocument|(work|chart|dialog)sheet|\w*[mM]acrosheet|styles|theme|sharedStrings|calcChain|drawing|table|hyperlink|printerSettings|vmlDrawing|sheetMetadata|person|rd\w+|rich\w+|FeaturePropertyBag|volatileDependencies)$/;

export function notePartsLeftBehind({ from, omissions }: Copying, chosen: readonly ChosenSheet[]): void {
  const { parts } = from;
  const records = recordsOf(from).map(({ path }) => path);
  const owners = [{ path: "" }, { path: from.path }, ...chosen.map(({ tab, name }) => ({ path: tab.path, name }))];
  for (const { path: owner, name: sheet } of owners as { path: string; name?: string }[]) {
    for (const { type, path = "" } of parts.related(owner)) {
      if (type === "vmlDrawing" && parts.related(path, "image").length > 0) omissions.add("pictures", sheet);
      if (UNREMARKABLE.test(type) || records.includes(path)) continue;
      const what = NAMES.find(([pattern]) => pattern.test(type))?.[1] ?? "data of other programs";
      omissions.add(what, sheet);
      if (
        what === "document properties" &&
        parts.archive.has(path) &&
        textOfPart(parts.archive.get(path)).includes("MSIP_Label")
      )
        omissions.add("the sensitivity label");
    }
  }
  if (from.root.child("customWorkbookViews")) omissions.add("custom views");
}
