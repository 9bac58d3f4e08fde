import { CHART_PREFIX, seriesOf, type Chart, type Series } from "../sheet.ts";
import { ACTION_BYTES, type RequestQueue } from "./request-queue.ts";
import { rangeOf } from "./ranges.ts";

export interface PlacedChart {
  readonly worksheet: Excel.Worksheet;
  readonly chart: Chart;
  readonly index: number;
  readonly nameOf: (series: Series) => string;
}

function addFrame({ worksheet, chart, index }: PlacedChart): Excel.Chart {
  const bars = chart.stacked ? "ColumnStacked" : "ColumnClustered";
  const type = chart.band ? "AreaStacked" : chart.columns.length === 0 ? "Line" : bars;
  const { values } = seriesOf(chart)[0];
  const frame = worksheet.charts.add(type, rangeOf(worksheet, values), values.rows > 1 ? "Columns" : "Rows");
  frame.name = `${CHART_PREFIX} ${index + 1}`;
  frame.setPosition(rangeOf(worksheet, { ...chart.at, rows: 1, columns: 1 }));
  frame.width = chart.at.width;
  frame.height = chart.at.height;
  frame.series.load("items/name");
  return frame;
}

/** Excel's guess at the series differs between platforms, so its series are deleted and ours added one by one. */
function addSeries(frame: Excel.Chart, { worksheet, chart, nameOf }: PlacedChart): void {
  for (const guessed of [...frame.series.items].reverse()) guessed.delete();
  for (const described of seriesOf(chart)) {
    const series = frame.series.add(nameOf(described));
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
  }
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
    await queue.add((20 + 14 * seriesOf(placed.chart).length) * ACTION_BYTES, () => addSeries(frames[index], placed));
  }
  await queue.send();
}
