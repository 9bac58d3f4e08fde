import { sameName } from "../workbook.ts";
import { damaged } from "./archive.ts";
import { KINDS, MACRO_ENABLED, STRICT, TRANSITIONAL, type Dialect } from "./dialect.ts";
import type { Element } from "./element.ts";
import { Package } from "./package.ts";
import { escaped, fromCellText, isOn, tag, toCellText } from "./xml.ts";

const ORDER = `fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups externalReferences
  definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr
  webPublishObjects extLst`.split(/\s+/);

export interface Tab {
  readonly name: string;
  readonly index: number;
  /** Empty for a tab that has no part, as old macro modules do. */
  readonly path: string;
  readonly hidden: boolean;
}

export interface DefinedName {
  readonly name: string;
  /** The index of the tab that it belongs to, if not to the workbook. */
  readonly scope?: number;
  readonly formula: string;
  readonly element: Element;
}

/** The workbook part: its tabs, names and view. */
export class Book {
  readonly parts: Package;
  readonly path: string;
  readonly dialect: Dialect = TRANSITIONAL;

  /** Without `bytes`, a new workbook with no sheets, and of the same kind of file as `like`. */
  constructor(bytes?: Uint8Array, like?: Book) {
    this.parts = new Package(bytes);
    if (!bytes) {
      this.dialect = like?.dialect ?? TRANSITIONAL;
      const { sheet, relationships } = this.dialect;
      const conformance = this.dialect === STRICT ? "strict" : undefined;
      const type = like?.parts.contentTypeOf(like.path) === MACRO_ENABLED ? MACRO_ENABLED : undefined;
      this.attach("", "officeDocument", tag("workbook", { xmlns: sheet, "xmlns:r": relationships, conformance }), type);
    }
    const path = this.parts.partsOf("", "officeDocument").at(0);
    if (path === undefined || this.parts.read(path).local !== "workbook") throw damaged();
    this.path = path;
    if (this.root.namespace === STRICT.sheet) this.dialect = STRICT;
  }

  get root(): Element {
    return this.parts.read(this.path);
  }

  /** A child of the root, to be edited. It is added if it is missing. */
  section(local: string): Element {
    return this.parts.edit(this.path).ensure(local, ORDER);
  }

  /** Adds a part, and a relationship to it. */
  attach(from: string, kind: keyof typeof KINDS, xml: string, contentType?: string): { path: string; id: string } {
    const [pattern, usualType] = KINDS[kind];
    const path = this.parts.add(pattern, contentType ?? usualType, xml);
    return { path, id: this.parts.link(from, `${this.dialect.relationships}/${kind}`, path) };
  }

  tabs(): Tab[] {
    const paths = new Map(this.parts.related(this.path).map(({ id, path }) => [id, path]));
    return (this.root.child("sheets")?.children("sheet") ?? []).map(({ attributes, link = "" }, index) => ({
      name: fromCellText(attributes.name ?? ""),
      index,
      path: paths.get(link) ?? "",
      hidden: (attributes.state ?? "visible") !== "visible",
    }));
  }

  tab(name: string): Tab | undefined {
    return this.tabs().find((tab) => sameName(tab.name, name));
  }

  /** An empty sheet, after the others. */
  addTab(name: string, kind: "worksheet" | "chartsheet" = "worksheet", state?: string): Tab {
    const { sheet, relationships } = this.dialect;
    const blank = tag(kind, { xmlns: sheet, "xmlns:r": relationships }, kind === "worksheet" && "<sheetData/>");
    const { id } = this.attach(this.path, kind, blank);
    const sheets = this.section("sheets");
    const taken = new Set(sheets.children("sheet").map(({ attributes }) => Number(attributes.sheetId)));
    let sheetId = taken.size + 1;
    while (taken.has(sheetId)) sheetId++;
    sheets.add(tag("sheet", { name: toCellText(name), sheetId, state, ...sheets.linkTo(id, relationships) }));
    // Every sheet's view refers to the workbook's first.
    this.view();
    return this.tabs()[sheets.children("sheet").length - 1];
  }

  /** Puts the tabs in this order. Defined names and the view refer to a tab by position, so they are updated too. */
  arrange(names: readonly string[]): void {
    const from = names.map((name) => this.tab(name)?.index ?? 0);
    if (from.every((index, at) => index === at)) return;
    const list = this.section("sheets");
    const elements = list.children("sheet");
    list.nodes = list.nodes.map((node) => {
      const position = elements.findIndex((each) => each === node);
      return position < 0 ? node : elements[from[position]];
    });
    for (const { scope, element } of this.names())
      if (scope !== undefined) element.set("localSheetId", from.indexOf(scope));
    const view = this.view();
    view.set("activeTab", Math.max(0, from.indexOf(Number(view.attributes.activeTab ?? 0))));
  }

  names(): DefinedName[] {
    return (this.root.child("definedNames")?.children("definedName") ?? []).map((element) => {
      const { name = "", localSheetId } = element.attributes;
      const scope = localSheetId === undefined ? undefined : Number(localSheetId);
      return { name, scope, formula: element.text.trim().replace(/^=/, ""), element };
    });
  }

  /** Without a formula, the name is deleted. */
  setName(name: string, formula: string | undefined, scope?: number): void {
    const old = this.names().find((each) => sameName(each.name, name) && each.scope === scope)?.element;
    const names = this.section("definedNames");
    if (formula === undefined) return old?.remove();
    const element = old ?? names.add(tag("definedName", { name, localSheetId: scope }));
    element.nodes = [escaped(formula)];
    element.text = formula;
  }

  private view(): Element {
    const views = this.section("bookViews");
    return views.child("workbookView") ?? views.add("<workbookView/>");
  }

  /** Selects this tab and deselects the rest, since Excel types into every selected sheet at once. */
  select(chosen: Tab): void {
    this.view().set("activeTab", chosen.index);
    for (const { path, index } of this.tabs()) {
      if (!this.parts.archive.has(path)) continue;
      const view = this.parts.read(path).child("sheetViews")?.child("sheetView");
      if (!view || isOn(view.attributes.tabSelected) === (index === chosen.index)) continue;
      this.parts.edit(path);
      view.set("tabSelected", index === chosen.index ? 1 : undefined);
    }
  }

  /** Formulas that point at changed cells hold old values until Excel calculates them. */
  recalculateOnOpening(): void {
    const settings = this.section("calcPr");
    if (!isOn(settings.attributes.fullCalcOnLoad)) settings.set("fullCalcOnLoad", 1);
  }

  /** Excel repairs a file whose chain lists a formula that is gone, and builds the chain anew if there is none. */
  dropCalculationChain(): void {
    this.parts.unlink(this.path, this.parts.related(this.path, "calcChain"));
  }
}
