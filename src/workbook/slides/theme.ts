import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { solid, type Brush } from "../xlsx/chart.ts";
import { tag } from "../xlsx/xml.ts";

// A slide names the theme's colours and fonts, so that it takes the look of any template that it is pasted into.

export const THEME_COLORS = {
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

/** What a slide calls the first four. */
export const COLOR_MAP = { bg1: "lt1", tx1: "dk1", bg2: "lt2", tx2: "dk2" };

export const scheme = (val: string, ...changes: readonly string[]): string =>
  tag("a:solidFill", {}, tag("a:schemeClr", { val }, ...changes));

const darker = (percent: number) => tag("a:lumMod", { val: 1000 * (100 - percent) });
const lighter = (percent: number) => darker(percent) + tag("a:lumOff", { val: 1000 * percent });

/** The sheets' colours that the theme stands in for. Red, yellow and blue shades have a meaning, so they stay. */
const IN_THEME = new Map<string, string>([
  ...Object.entries(THEME_COLORS)
    .filter(([name]) => name.startsWith("accent"))
    .map(([name, hex]) => [`#${hex}`, scheme(name)] as const),
  ["#000000", scheme("tx1")],
  ["#404040", scheme("tx1")],
  ["#595959", scheme("tx1", lighter(25))],
  ["#1F3864", scheme("tx2")],
  ["#FFFFFF", scheme("bg1")],
  ["#E7ECF4", scheme("bg2")],
  ["#D9D9D9", scheme("bg1", darker(15))],
  ["#A6A6A6", scheme("bg1", darker(35))],
  ["#7F7F7F", scheme("bg1", darker(50))],
  ["#BDD7EE", scheme("accent1", lighter(75))],
]);

export const THEMED: Brush = { fill: (color) => IN_THEME.get(color) ?? solid(color), typeface: "+mn-lt" };

export function themeXml(): string {
  const named = { name: "Objective Force" };
  const colors = Object.entries(THEME_COLORS).map(([name, val]) => tag(`a:${name}`, {}, tag("a:srgbClr", { val })));
  const fonts = ["a:majorFont", "a:minorFont"].map((name) =>
    tag(name, {}, '<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface=""/>'),
  );
  // The schema asks for three of each.
  const styles = [
    ["a:fillStyleLst", scheme("phClr")],
    ["a:lnStyleLst", tag("a:ln", { w: 12_700 }, scheme("phClr"))],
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
