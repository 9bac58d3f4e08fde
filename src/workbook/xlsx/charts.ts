import type { Chart as ChartOptions, ChartSeries } from "excelize-wasm";
import { absoluteAddress, cellName } from "../../model/address.ts";
import { CHART_PREFIX, type Chart, type Series } from "../sheet.ts";
import { ok, type Excelize, type File } from "./excelize.ts";

const PIXELS_PER_POINT = 4 / 3;

export const solid = (color: string) => ({ Type: "pattern", Pattern: 1, Color: [color.slice(1)] });

const titled = (Text: string, Size: number) => ({ Paragraph: [{ Text, Font: { Size, Color: "404040" } }] });

export function addChart(library: Excelize, file: File, sheet: string, chart: Chart, index: number): void {
  const seriesOf = ({ name, values, color }: Series): ChartSeries => ({
    Name: absoluteAddress(name),
    Categories: absoluteAddress(chart.categories),
    Values: absoluteAddress(values),
    Fill: solid(color),
  });
  const font = { Size: 9, Color: "404040" };
  const common = {
    Title: titled(chart.title, 12),
    Format: { Name: `${CHART_PREFIX} ${index + 1}`, AltText: chart.title, PrintObject: true, Positioning: "oneCell" },
    Dimension: {
      Width: Math.round(chart.at.width * PIXELS_PER_POINT),
      Height: Math.round(chart.at.height * PIXELS_PER_POINT),
    },
    Legend: { Position: chart.columns.length + chart.lines.length > 1 ? "bottom" : "none" },
    VaryColors: false,
    XAxis: {
      Title: titled(chart.categoryTitle, 9),
      Font: font,
      TickLabelPosition: library.ChartTickLabelLow,
      ...(chart.upright && { Alignment: { TextRotation: -90 } }),
    },
    YAxis: {
      Title: titled(chart.valueTitle, 9),
      Font: font,
      MajorGridLines: true,
      NumFmt: { CustomNumFmt: "General" },
    },
  };
  const columns: ChartOptions = {
    ...common,
    Type: chart.stacked ? library.ColStacked : library.Col,
    Series: chart.columns.map(seriesOf),
    GapWidth: 50,
  };
  const lines: ChartOptions = {
    ...common,
    Type: library.Line,
    Series: chart.lines.map((series) => ({
      ...seriesOf(series),
      Line: { Type: library.LineSolid, Width: 2, Fill: solid(series.color) },
      Marker: { Symbol: "none" },
    })),
  };
  const [first, ...rest] = [columns, lines].filter(({ Series = [] }) => Series.length > 0);
  ok(file.AddChart(sheet, cellName(chart.at.row, chart.at.column), first, ...rest));
}
