import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Filler,
  Legend,
  LineController,
  LineElement,
  LinearScale,
  PointElement,
  Tooltip,
  type ChartDataset,
  type LegendItem,
  type Plugin,
} from "chart.js";
import { sum } from "d3-array";
import type { Figure } from "../../../workbook/figure.ts";
import { endsOf, isHorizontal, readingsAt, valueText } from "./numbers.ts";

// A figure in Chart.js. Series differ in hatching and dashes too, so that none depends on colour.

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  Filler,
  Legend,
  LineController,
  LineElement,
  LinearScale,
  PointElement,
  Tooltip,
);

export type DrawnChart = Chart<"bar" | "line", (number | null)[], string | string[]>;

/** Lines across an 8-pixel tile: none, rising, falling, level, upright, crossed. */
const HATCHES = [
  [],
  [[0, 8, 8, 0]],
  [[0, 0, 8, 8]],
  [[0, 4, 8, 4]],
  [[4, 0, 4, 8]],
  [
    [0, 8, 8, 0],
    [0, 0, 8, 8],
  ],
];
const DASHES = [[], [6, 3], [2, 3], [9, 3, 2, 3], [12, 5], [1, 6]];

const channelsOf = (color: string): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
const isPale = (color: string): boolean => sum(channelsOf(color)) > 450;

/** The sheets' colours are chosen for a white page, so dark ones are lightened in the dark theme. */
function onScreen(color: string, dark: boolean): string {
  if (!dark || isPale(color)) return color;
  const lift = color === "#000000" ? 1 : 0.4;
  return `rgb(${channelsOf(color)
    .map((each) => Math.round(each + lift * (255 - each)))
    .join()})`;
}

function hatched(color: string, index: number, dark: boolean): CanvasPattern | string {
  const context = Object.assign(document.createElement("canvas"), { width: 8, height: 8 }).getContext("2d");
  if (!context || index === 0) return onScreen(color, dark);
  context.fillStyle = onScreen(color, dark);
  context.fillRect(0, 0, 8, 8);
  context.strokeStyle = dark || isPale(color) ? "#0009" : "#FFFC";
  for (const [x, y, toX, toY] of HATCHES[index % HATCHES.length]) {
    context.moveTo(x, y);
    context.lineTo(toX, toY);
  }
  context.stroke();
  return context.createPattern(context.canvas, "repeat") ?? color;
}

function datasetsOf(figure: Figure, dark: boolean): ChartDataset<"bar" | "line", (number | null)[]>[] {
  const { columns, lines, band, stacked, categories } = figure;
  // Dash patterns are counted from the last line, so that the plan's own line is solid.
  const dashOf = (at: number) => DASHES[(lines.length - 1 - at) % DASHES.length];
  const shade = {
    type: "line",
    order: 2,
    pointRadius: 0,
    pointStyle: "rect",
    borderWidth: 0,
    backgroundColor: dark ? "#6FA8DC55" : "#BDD7EE",
  } as const;
  const [low, high] = band ? endsOf(band) : [];
  return [
    ...columns.map(({ name, color, values }, at) => ({
      type: "bar" as const,
      label: name,
      data: [...values],
      order: 1,
      stack: stacked ? "all" : String(at),
      backgroundColor: hatched(color, at, dark),
      maxBarThickness: 48,
      pointStyle: "rect" as const,
    })),
    ...lines.map(({ name, color, values }, at) => ({
      type: "line" as const,
      label: name,
      data: [...values],
      stack: `line ${at}`,
      borderColor: onScreen(color, dark),
      backgroundColor: "transparent",
      borderDash: dashOf(at),
      borderWidth: 2,
      pointStyle: categories.length > 1 ? ("line" as const) : ("circle" as const),
      pointRadius: categories.length > 1 ? 0 : 3,
    })),
    ...(band
      ? [
          { ...shade, label: "", data: [...low.values] },
          { ...shade, label: band[1].name, data: [...high.values], fill: "-1" },
        ]
      : []),
  ];
}

const wrapped = (label: string): string[] => label.match(/\S.{0,17}(?=\s|$)|\S{1,18}/g) ?? [label];

/** Chart.js would draw every line solid in the legend, since it takes the style of their points. */
const legendOf = (chart: Chart): LegendItem[] =>
  Chart.defaults.plugins.legend.labels
    .generateLabels(chart)
    .filter(({ text }) => text !== "")
    .map((item) => {
      const { borderDash } = chart.data.datasets[item.datasetIndex ?? 0] as ChartDataset<"line">;
      return { ...item, lineDash: borderDash as number[] | undefined, lineWidth: borderDash ? 2 : 0 };
    });

/** With more bars than this, their values would run into each other. */
const MOST_LABELLED = 12;

const hasBarValues = ({ columns, lines, stacked, categories }: Figure): boolean =>
  !stacked && lines.length === 0 && columns.length * categories.length <= MOST_LABELLED;

/** Writes each bar's value past its end. A bar below zero has it at the axis, on the other side. */
function barValues(figure: Figure, color: string): Plugin {
  const horizontal = isHorizontal(figure);
  return {
    id: "barValues",
    afterDatasetsDraw(chart) {
      const { ctx } = chart;
      ctx.save();
      ctx.font = `11px ${Chart.defaults.font.family}`;
      ctx.fillStyle = color;
      ctx.textAlign = horizontal ? "left" : "center";
      ctx.textBaseline = horizontal ? "middle" : "bottom";
      figure.columns.forEach(({ values }, series) =>
        chart.getDatasetMeta(series).data.forEach((bar, at) => {
          const value = values[at];
          const { x, y, base } = bar.getProps(["x", "y", "base"]) as Record<string, number>;
          if (value === null) return;
          if (horizontal) ctx.fillText(valueText(figure, value), Math.max(x, base) + 4, y);
          else ctx.fillText(valueText(figure, value), x, Math.min(y, base) - 2);
        }),
      );
      ctx.restore();
    },
  };
}

export function draw(canvas: HTMLCanvasElement, figure: Figure, dark: boolean): DrawnChart {
  const { color, fontFamily } = getComputedStyle(canvas);
  Object.assign(Chart.defaults, { color, borderColor: dark ? "#FFFFFF22" : "#00000018" });
  Object.assign(Chart.defaults.font, { family: fontFamily, size: 11 });
  const horizontal = isHorizontal(figure);
  const datasets = datasetsOf(figure, dark);
  const isOverYears = figure.categories.every((label) => /^(FY)?\d/.test(label)) && figure.lines.length > 0;
  const categories = {
    stacked: figure.stacked,
    grid: { display: false },
    title: { display: !horizontal, text: figure.categoryTitle },
    // Years can be skipped and stay level. Every bar needs its name.
    ticks: isOverYears ? { maxRotation: 0, autoSkipPadding: 8 } : { autoSkip: !horizontal, maxRotation: 60 },
  };
  const values = {
    ...figure.valueRange,
    stacked: figure.stacked,
    title: { display: true, text: figure.valueTitle },
    ticks: {
      maxTicksLimit: 7,
      includeBounds: false,
      callback: (value: string | number) => valueText(figure, Number(value)),
    },
  };
  return new Chart<"bar" | "line", (number | null)[], string | string[]>(canvas, {
    type: "bar",
    data: { labels: figure.categories.map((label) => (horizontal ? wrapped(label) : label)), datasets },
    plugins: hasBarValues(figure) ? [barValues(figure, color)] : [],
    options: {
      layout: { padding: hasBarValues(figure) ? { [horizontal ? "right" : "top"]: horizontal ? 44 : 16 } : 0 },
      animation: false,
      maintainAspectRatio: false,
      indexAxis: horizontal ? "y" : "x",
      interaction: { mode: "index", intersect: false, axis: horizontal ? "y" : "x" },
      scales: horizontal ? { x: values, y: categories } : { x: categories, y: values },
      plugins: {
        legend: {
          display: datasets.length > 1,
          position: "bottom",
          onClick: () => undefined,
          labels: {
            usePointStyle: true,
            pointStyleWidth: 22,
            boxHeight: 8,
            padding: 8,
            generateLabels: legendOf,
          },
        },
        tooltip: {
          filter: ({ datasetIndex }) => datasetIndex === 0,
          displayColors: false,
          callbacks: {
            title: ([{ dataIndex }]) => figure.categories[dataIndex],
            label: ({ dataIndex }) => readingsAt(figure, dataIndex),
          },
        },
      },
    },
  });
}

/** Shows the tooltip for a category, or hides it. */
export function showTooltip(chart: DrawnChart, index: number | undefined): void {
  const active = index === undefined ? [] : [{ datasetIndex: 0, index }];
  chart.tooltip?.setActiveElements(active, { x: 0, y: 0 });
  chart.update();
}
