import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { tag } from "../xlsx/xml.ts";
import { emus, partXml, shapesXml, textXml, type Box } from "./shapes.ts";

// What every slide inherits: the theme, the master and its one layout.

export const TITLE_BOX: Box = [48, 30, 864, 68];
export const BODY_BOX: Box = [48, 106, 864, 384];

const COLORS = {
  dk1: "262626",
  lt1: "FFFFFF",
  dk2: "1F3864",
  lt2: "E7ECF4",
  accent1: "2F5597",
  accent2: "ED7D31",
  accent3: "70AD47",
  accent4: "7030A0",
  accent5: "FFC000",
  accent6: "4BACC6",
  hlink: "0563C1",
  folHlink: "7030A0",
};

const scheme = (val: string) => tag("a:solidFill", {}, tag("a:schemeClr", { val }));

export function themeXml(): string {
  const named = { name: "Objective Force" };
  const colors = Object.entries(COLORS).map(([name, val]) => tag(`a:${name}`, {}, tag("a:srgbClr", { val })));
  const fonts = ["a:majorFont", "a:minorFont"].map((name) =>
    tag(name, {}, '<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface=""/>'),
  );
  // The schema asks for three of each.
  const styles = [
    ["a:fillStyleLst", scheme("phClr")],
    ["a:lnStyleLst", tag("a:ln", { w: emus(1) }, scheme("phClr"))],
    ["a:effectStyleLst", "<a:effectStyle><a:effectLst/></a:effectStyle>"],
    ["a:bgFillStyleLst", scheme("phClr")],
  ].map(([list, style]) => tag(list, {}, style.repeat(3)));
  const elements = [
    tag("a:clrScheme", named, ...colors),
    tag("a:fontScheme", named, ...fonts),
    tag("a:fmtScheme", named, ...styles),
  ];
  return tag("a:theme", { "xmlns:a": TRANSITIONAL.drawing, ...named }, tag("a:themeElements", {}, ...elements));
}

const placeholders = () => [
  textXml(2, { name: "Title", placeholder: "title", box: TITLE_BOX, lines: [""] }),
  textXml(3, { name: "Text", placeholder: "body", box: BODY_BOX, lines: [""] }),
];

export const layoutXml = (): string => partXml("p:sldLayout", shapesXml(placeholders(), "Finding"));

/** PowerPoint numbers masters and layouts from here. */
export const MASTER_ID = 2 ** 31;

export function masterXml(layout: string): string {
  const style = (name: string, size: number, color: string, b: number) =>
    tag(
      name,
      {},
      tag(
        "a:lvl1pPr",
        { algn: "l" },
        tag("a:defRPr", { sz: 100 * size, b }, scheme(color), '<a:latin typeface="+mn-lt"/>'),
      ),
    );
  const same = Object.keys(COLORS)
    .slice(4)
    .map((name) => [name, name] as const);
  return partXml(
    "p:sldMaster",
    shapesXml(placeholders()),
    tag("p:clrMap", { bg1: "lt1", tx1: "dk1", bg2: "lt2", tx2: "dk2", ...Object.fromEntries(same) }),
    tag("p:sldLayoutIdLst", {}, tag("p:sldLayoutId", { id: MASTER_ID + 1, "r:id": layout })),
    tag("p:txStyles", {}, style("p:titleStyle", 26, "tx2", 1), style("p:bodyStyle", 18, "tx1", 0)),
  );
}
