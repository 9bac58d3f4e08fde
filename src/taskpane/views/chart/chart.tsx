import { makeStyles } from "@fluentui/react-components";
import { useContext, useEffect, useRef, useState, type KeyboardEvent } from "react";
import type { Figure } from "../../../workbook/figure.ts";
import { DarkContext, Folded, useCommonStyles } from "../common.tsx";
import { ResultTable } from "../table.tsx";
import { draw, showTooltip, type DrawnChart } from "./draw.ts";
import { isHorizontal, readingsAt, tableOf } from "./numbers.ts";

const useStyles = makeStyles({
  frame: { position: "relative", height: "clamp(240px, 24vw, 340px)", minWidth: 0 },
});

const STEPS: Readonly<Record<string, number | undefined>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** A legend of many lines takes a row for each in a narrow pane, which would leave little room for the lines. */
const heightForLegend = ({ lines }: Figure): number | undefined => (lines.length > 3 ? 340 : undefined);

/** A chart that the arrow keys step through, and its table. */
export default function ChartView({
  figure,
  withoutTable,
}: {
  readonly figure: Figure;
  readonly withoutTable?: boolean;
}) {
  const styles = useStyles();
  const common = useCommonStyles();
  const dark = useContext(DarkContext);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<DrawnChart>(undefined);
  const [selected, setSelected] = useState<number>();
  useEffect(() => {
    const drawn = draw(canvas.current as HTMLCanvasElement, figure, dark);
    chart.current = drawn;
    return () => drawn.destroy();
  }, [figure, dark]);

  const { length } = figure.categories;
  const move = (index: number | undefined) => {
    setSelected(index);
    if (chart.current) showTooltip(chart.current, index);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    move(selected === undefined ? 0 : (selected + step + length) % length);
  };
  const height = isHorizontal(figure)
    ? 90 + length * Math.max(42, 18 * figure.columns.length)
    : heightForLegend(figure);
  return (
    <div className={common.tight}>
      <div
        className={styles.frame}
        style={{ height }}
        role="application"
        aria-roledescription="chart"
        aria-label={`${figure.title}. The arrow keys read its numbers.`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onBlur={() => move(undefined)}
      >
        <canvas ref={canvas} aria-hidden />
      </div>
      <p className={common.unseen} aria-live="polite">
        {selected !== undefined && `${figure.categories[selected]}. ${readingsAt(figure, selected).join(". ")}`}
      </p>
      {!withoutTable && (
        <Folded title="The chart's numbers">
          <ResultTable table={tableOf(figure)} untitled />
        </Folded>
      )}
    </div>
  );
}
