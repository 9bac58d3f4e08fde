import type { Element } from "../element.ts";
import { escaped, tag } from "../xml.ts";
import type { Copying } from "./copying.ts";
import type { ChosenSheet } from "./screen.ts";
import { copied, copiedAsItIs, declaring, rebuilt, type Rules } from "./xml.ts";

// Charts, shapes and text boxes. A picture cannot be scanned, so none is copied.

/** These lead to other parts, or hold what only newer versions of Excel read. */
const PASSED_OVER = new Set(
  "extLst blip hlinkClick hlinkHover hlinkMouseOver externalData userShapes pivotSource pivotFmts legacyDrawingHF".split(
    " ",
  ),
);

function chartXml({ from, screen, formulas }: Copying, path: string): string | false {
  const { chart, drawing } = from.dialect;
  const rules: Rules = {
    screen,
    prefixes: new Map([
      [chart, "c"],
      [drawing, "a"],
    ]),
    special(element) {
      if (PASSED_OVER.has(element.local)) return "";
      if (element.local !== "f") return undefined;
      return formulas.goes(element.text, {}) && rebuilt(element, rules, escaped(element.text));
    },
  };
  return copiedAsItIs(from.parts.read(path), rules, declaring(rules));
}

/** All that is inside an element, but for its extensions. */
const contentsOf = (element: Element): Element[] =>
  element.children().flatMap((child) => (child.local === "extLst" ? [] : [child, ...contentsOf(child)]));

/** A sheet's drawing, ready to be added to the copy. */
export interface Drawing {
  /** Adds its parts, and returns the sheet's relationship to it. */
  attachTo(sheetPath: string): string;
}

export function screenedDrawing(copying: Copying, { tab, name }: ChosenSheet): Drawing | undefined {
  const { from, to, screen, omissions } = copying;
  const { anchors, drawing, chart, relationships } = from.dialect;
  const path = from.parts.partsOf(tab.path, "drawing").at(0);
  if (path === undefined) return undefined;
  const prefixes = new Map([
    [anchors, "xdr"],
    [drawing, "a"],
    [chart, "c"],
  ]);
  const chartAt = ({ link }: Element) => {
    const part = from.parts.related(path, "chart").find(({ id }) => id === link)?.path;
    return part !== undefined && from.parts.archive.has(part) && chartXml(copying, part);
  };
  const rulesWith = (linkTo: (chart: Element) => string | false): Rules => ({
    screen,
    prefixes,
    special: (element) =>
      PASSED_OVER.has(element.local) ? "" : element.local === "chart" ? linkTo(element) : undefined,
  });

  const charts = new Map<Element, string | false>();
  const goes = (anchor: Element): boolean => {
    const inside = [anchor, ...contentsOf(anchor)];
    const has = (local: string) => inside.some((each) => each.local === local);
    for (const each of inside) if (each.local === "chart") charts.set(each, chartAt(each));
    const isKnown = inside.every(
      ({ namespace, local }) => prefixes.has(namespace ?? "") && !/^(pic|contentPart)$/.test(local),
    );
    const trial = rulesWith((each) => (charts.get(each) ? "" : false));
    if (isKnown && copied(anchor, trial) !== false) return true;
    // Slicers and form controls are reported by `notePartsLeftBehind`.
    if (has("chart")) omissions.add("charts", name);
    else if (has("pic")) omissions.add("pictures", name);
    else if (isKnown || !has("AlternateContent")) omissions.add("shapes", name);
    return false;
  };
  const kept = from.parts.read(path).children().filter(goes);
  if (kept.length === 0) return undefined;
  return {
    attachTo(sheetPath) {
      const added = to.attach(sheetPath, "drawing", "");
      const rules = rulesWith((each) =>
        tag("c:chart", { "r:id": to.attach(added.path, "chart", charts.get(each) as string).id }),
      );
      const root = { ...declaring(rules), "xmlns:r": relationships };
      to.parts.replace(added.path, tag("xdr:wsDr", root, ...kept.map((anchor) => copied(anchor, rules))));
      return added.id;
    },
  };
}
