import { absoluteAddress } from "../../../model/address.ts";
import { UsageError, sameName } from "../../workbook.ts";
import { Book, type Tab } from "../book.ts";
import { outlineOf } from "../outline.ts";
import { recordsOf, writeRecords } from "../records.ts";
import { isOn } from "../xml.ts";
import type { Copying } from "./copying.ts";
import { Formulas, isLeftOver } from "./formulas.ts";
import { notePartsLeftBehind } from "./left-behind.ts";
import { Omissions, type ChosenSheet, type Screen } from "./screen.ts";
import { copySheet, tablesThatGo } from "./sheets.ts";
import { copyStyles, copyTheme } from "./styles.ts";

// Builds a new package from the elements that this code knows and the screen has passed. Nothing is copied unread.

/** The workbook's settings that bear on values, and its protection. */
const SETTINGS = {
  workbookPr: /^(date1904|dateCompatibility)$/,
  workbookProtection: /^(lock(Structure|Windows)|workbook\w+)$/,
  calcPr: /^(calcId|calcMode|fullCalcOnLoad|refMode|iterate(Count|Delta)?|fullPrecision)$/,
};

function copySettings({ from, to, screen }: Copying): void {
  for (const [local, known] of Object.entries(SETTINGS)) {
    for (const [key, value = ""] of Object.entries(from.root.child(local)?.attributes ?? {}))
      if (known.test(key) && !screen.stopsMarkup(`${key} ${value}`)) to.section(local).set(key, value);
  }
}

/** `tabs` maps the index of each original sheet to its tab in the copy. */
function copyNames({ from, to, screen, formulas, omissions }: Copying, tabs: ReadonlyMap<number, Tab>): void {
  const kept = formulas.names.filter(({ scope }) => scope === undefined || tabs.has(scope));
  for (const { name, formula, scope, element } of kept) {
    to.setName(name, formula, scope === undefined ? undefined : tabs.get(scope)?.index);
    if (isOn(element.attributes.hidden)) to.names().at(-1)?.element.set("hidden", 1);
  }
  // The name of an input's range is kept even if some of its cells, or its Excel table, are left out.
  const inputs = outlineOf(from).names.filter(({ name }) => !screen.stopsText(name));
  for (const { name, area } of inputs) {
    const tab = area && tabs.get(from.tab(area.sheet)?.index ?? -1);
    if (tab && !kept.some((each) => sameName(each.name, name)))
      to.setName(name, absoluteAddress({ ...area, sheet: tab.name }));
  }
  const lost = from.names().filter(({ name, scope, element }) => {
    const isUsers = !/^(OFM_|_xlnm\.)/i.test(name) && !isLeftOver(name) && (scope === undefined || tabs.has(scope));
    return isUsers && !kept.some((each) => each.element === element);
  });
  if (lost.length > 0) omissions.add("defined names");
}

function isStopped(data: unknown, screen: Screen, key = ""): boolean {
  if (typeof data === "string" && key !== "fingerprint" && key !== "color") return screen.stopsText(data);
  if (typeof data !== "object" || data === null) return screen.stopsMarkup(String(data));
  return Object.entries(data).some(([name, value]) => screen.stopsMarkup(name) || isStopped(value, screen, name));
}

function copyRecords({ from, to, screen, omissions }: Copying): void {
  const records = recordsOf(from).filter(({ sheet }) => to.tab(sheet));
  const kept = records.filter(({ data }) => !isStopped(data, screen));
  if (kept.length < records.length) omissions.add("the records of some results");
  writeRecords(to, kept);
}

function selectTab({ from, to }: Copying, tabs: ReadonlyMap<number, Tab>): void {
  const active = tabs.get(Number(from.root.child("bookViews")?.child("workbookView")?.attributes.activeTab ?? 0));
  const shown = [active, ...tabs.values()].find((tab) => tab && !tab.hidden);
  if (!shown) throw new UsageError("Every visible sheet lists people, so there is nothing to mail.");
  to.select(shown);
}

export function screenedCopy(from: Book, chosen: readonly ChosenSheet[], screen: Screen) {
  const tables = chosen.flatMap((sheet) => tablesThatGo(from, sheet, screen).map(({ name }) => name));
  const formulas = new Formulas(from, chosen, tables, screen);
  const copying: Copying = { from, to: new Book(undefined, from), screen, formulas, omissions: new Omissions() };
  const tabs = new Map<number, Tab>();
  for (const sheet of chosen) {
    const added = copySheet(copying, sheet);
    if (added) tabs.set(sheet.tab.index, added);
  }
  copyStyles(copying);
  copyTheme(copying);
  copySettings(copying);
  copyNames(copying, tabs);
  copyRecords(copying);
  selectTab(copying, tabs);
  notePartsLeftBehind(copying, chosen);
  return { bytes: copying.to.parts.pack(), omissions: copying.omissions };
}
