import type { Figure } from "../figure.ts";
import {
  BAR_GAP,
  SHEET_CHART_FONT,
  altTextOf,
  barLabels,
  barsUnder,
  isPiled,
  labelColorOn,
  type BarLabels,
} from "../labels.ts";
import { CHART_PREFIX, seriesOf, type Chart } from "../sheet.ts";
import { ACTION_BYTES, type RequestQueue } from "./request-queue.ts";
import { rangeOf } from "./ranges.ts";

export interface PlacedChart {
  readonly worksheet: Excel.Worksheet;
  readonly chart: Chart;
  readonly index: number;
  readonly figure: Figure;
}

const nameOf = ({ index }: PlacedChart): string => `${CHART_PREFIX} ${index + 1}`;

function addFrame(placed: PlacedChart): Excel.Chart {
  const { worksheet, chart, figure } = placed;
  const bars = isPiled(figure) ? "ColumnStacked" : "ColumnClustered";
  const type = chart.band ? "AreaStacked" : chart.columns.length === 0 ? "Line" : bars;
  const { values } = seriesOf(chart)[0];
  const frame = worksheet.charts.add(type, rangeOf(worksheet, values), values.rows > 1 ? "Columns" : "Rows");
  frame.name = nameOf(placed);
  frame.setPosition(rangeOf(worksheet, { ...chart.at, rows: 1, columns: 1 }));
  frame.width = chart.at.width;
  frame.height = chart.at.height;
  frame.series.load("items/name");
  return frame;
}

function label(series: Excel.ChartSeries, { size, format, inside, upright }: BarLabels, fill: string): void {
  series.hasDataLabels = true;
  const labels = series.dataLabels;
  labels.position = inside ? "Center" : "OutsideEnd";
  labels.numberFormat = format;
  labels.format.font.size = size;
  if (inside) labels.format.font.color = labelColorOn(fill);
  if (upright) labels.textOrientation = 90;
}

/** Excel's guess at the series differs between platforms, so its series are deleted and ours added one by one. */
function addSeries(frame: Excel.Chart, { worksheet, chart, figure }: PlacedChart): void {
  for (const guessed of [...frame.series.items].reverse()) guessed.delete();
  const labels = barLabels(figure, { ...chart.at, size: SHEET_CHART_FONT });
  for (const [at, described] of seriesOf(chart).entries()) {
    const series = frame.series.add(seriesOf(figure)[at].name);
    series.setValues(rangeOf(worksheet, described.values));
    series.setXAxisValues(rangeOf(worksheet, chart.categories));
    if (chart.lines.includes(described)) {
      series.chartType = "Line";
      series.format.line.color = described.color;
    } else if (described === chart.band?.[0]) {
      series.format.fill.clear();
    } else {
      series.format.fill.setSolidColor(described.color);
    }
    if (!chart.columns.includes(described)) continue;
    series.gapWidth = BAR_GAP;
    if (chart.stacked) series.overlap = 100;
    for (const { index, color } of barsUnder(figure, chart.columns.indexOf(described)))
      series.points.getItemAt(index).format.fill.setSolidColor(color);
    if (labels) label(series, labels, described.color);
  }
  frame.format.border.lineStyle = "None";
  frame.title.text = chart.title;
  frame.axes.categoryAxis.title.text = chart.categoryTitle;
  frame.axes.categoryAxis.tickLabelPosition = "Low";
  if (chart.upright) frame.axes.categoryAxis.textOrientation = -90;
  frame.axes.valueAxis.title.text = chart.valueTitle;
  if (chart.valueRange) {
    frame.axes.valueAxis.minimum = chart.valueRange.min;
    frame.axes.valueAxis.maximum = chart.valueRange.max;
  }
  frame.legend.position = "Bottom";
  frame.legend.visible = seriesOf(chart).length > 1;
  if (chart.band) frame.legend.legendEntries.getItemAt(0).visible = false;
}

export async function drawCharts(queue: RequestQueue, charts: readonly PlacedChart[]): Promise<void> {
  if (charts.length === 0) return;
  const frames: Excel.Chart[] = [];
  for (const placed of charts) await queue.add(12 * ACTION_BYTES, () => frames.push(addFrame(placed)));
  await queue.send();
  for (const [index, placed] of charts.entries()) {
    await queue.add((20 + 24 * seriesOf(placed.chart).length) * ACTION_BYTES, () => addSeries(frames[index], placed));
  }
  await queue.send();
}

/** A chart has alt text only as a shape. Not every Excel lists charts among its shapes, so a failure is ignored. */
export async function describeCharts(context: Excel.RequestContext, charts: readonly PlacedChart[]): Promise<void> {
  if (charts.length === 0) return;
  for (const placed of charts)
    placed.worksheet.shapes.getItem(nameOf(placed)).altTextDescription = altTextOf(placed.figure);
  await context.sync().catch(() => undefined);
}
