import { Field, Select } from "@fluentui/react-components";
import { Component, Suspense, lazy, useState, type ReactNode } from "react";
import type { Figure } from "../../../workbook/figure.ts";
import { useCommonStyles } from "../common.tsx";

const ChartView = lazy(() => import("./chart.tsx"));

/** An error boundary, so that a result is still shown if its chart fails to load. */
class ChartBoundary extends Component<{ readonly children: ReactNode }, { readonly failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError = () => ({ failed: true });

  override render(): ReactNode {
    return this.state.failed ? (
      <p>The chart could not be loaded here. It is on the result&apos;s sheet.</p>
    ) : (
      this.props.children
    );
  }
}

/** One of a result's charts at a time. */
export function Pictures({
  figures,
  withoutTable,
}: {
  readonly figures: readonly Figure[];
  readonly withoutTable?: boolean;
}) {
  const styles = useCommonStyles();
  const [chosen, choose] = useState(0);
  const figure = figures.at(chosen) ?? figures.at(0);
  if (!figure) return null;
  return (
    <div className={styles.tight}>
      <h3 className={styles.subheading}>{figure.title}</h3>
      <ChartBoundary>
        <Suspense>
          <ChartView key={chosen} figure={figure} withoutTable={withoutTable} />
        </Suspense>
      </ChartBoundary>
      {figures.length > 1 && (
        <Field className={styles.form} label="Chart">
          <Select className={styles.narrow} value={chosen} onChange={(_, { value }) => choose(Number(value))}>
            {figures.map(({ title }, at) => (
              <option key={at} value={at}>
                {title}
              </option>
            ))}
          </Select>
        </Field>
      )}
    </div>
  );
}
