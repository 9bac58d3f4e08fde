import type { CellRef } from "../../model/address.ts";
import type { Change } from "../../workbook/workbook.ts";
import { headerOf } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { didYouMean, isBlank, textOf, wordOf } from "../cells/words.ts";
import type { Location } from "../sheets/locate.ts";
import { settingsSheet } from "../sheets/template.ts";
import { DEFAULT_SETTINGS, SAVED_KEYS, SETTINGS, settingCell, type SettingKey, type Settings } from "./settings.ts";

/** Where the settings are in the user's table, and where more can be added. */
export interface SettingsPlace {
  readonly location: Location;
  readonly cells: Partial<Record<SettingKey, CellRef>>;
  readonly labelColumn: number;
  readonly valueColumn: number;
  readonly freeRow: number;
}

const keyNamed = (text: string): SettingKey | undefined =>
  SAVED_KEYS.find((key) => [SETTINGS[key].label, SETTINGS[key].flag].some((name) => wordOf(name) === wordOf(text)));

export function readSettings(view: View | undefined): { settings: Settings; place?: SettingsPlace } {
  const settings: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  const header = view && headerOf(view, [{ required: ["Setting", "Value"] }]);
  if (!header) return { settings: DEFAULT_SETTINGS };
  const cells: SettingsPlace["cells"] = {};
  const duplicates = new Duplicates();
  for (const row of dataRows(view, header, { subject: "Setting", knows: (text) => keyNamed(text) !== undefined })) {
    const label = textOf(row.value("Setting"));
    const key = keyNamed(label);
    if (!key) {
      const labels = SAVED_KEYS.map((each) => SETTINGS[each].label);
      view.warn(
        `is not the name of a setting, so its row is not read.${didYouMean(label, labels)}`,
        row.cell("Setting"),
      );
      view.takeRow(row.index);
      continue;
    }
    row.about.push(SETTINGS[key].label);
    if (duplicates.found(row, ["Setting"], [key])) continue;
    cells[key] = row.cell("Value");
    if (row.isBlank("Value")) continue;
    // A number is read by the file's own decimal mark. A name stays as typed.
    const typed = ["stayNear", "corpsName", "marking", "rosterDoubt"].includes(key) ? undefined : row.typed("Value");
    const { parse, expects } = SETTINGS[key];
    const text = typeof typed === "object" ? String(typed.value) : textOf(row.value("Value"));
    settings[key] = parse(text) ?? row.refuse("Value", `Enter ${expects}.`) ?? settings[key];
  }
  const labelColumn = header.columns.get("Setting") ?? 0;
  const valueColumn = header.columns.get("Value") ?? 0;
  const freeRow =
    view.grid.rows.findLastIndex((row) => !isBlank(row?.[labelColumn]) || !isBlank(row?.[valueColumn])) + 1;
  return {
    settings: settings as Settings,
    place: { location: view.location, cells, labelColumn, valueColumn, freeRow },
  };
}

/** The change that saves `wanted` in the workbook. It touches only the settings that differ. */
export function savingSettings(wanted: Partial<Settings>, stored: Settings, place?: SettingsPlace): Change | undefined {
  const keys = SAVED_KEYS.filter((key) => key in wanted && settingCell(wanted[key]) !== settingCell(stored[key]));
  if (keys.length === 0) return undefined;
  if (!place) return { sheets: [settingsSheet({ ...stored, ...wanted })] };
  const { sheet, area, name } = place.location;
  let row = place.freeRow;
  const cells = keys.flatMap((key) => {
    const value = settingCell(wanted[key]);
    const cell = place.cells[key];
    if (cell) return [{ ...cell, value }];
    const added = [
      { sheet, row, column: place.labelColumn, value: SETTINGS[key].label },
      { sheet, row, column: place.valueColumn, value },
    ];
    row++;
    return added;
  });
  const grown = area && name && row > Math.max(place.freeRow, area.row + area.rows);
  return { cells, names: grown ? [{ name, area: { ...area, rows: row - area.row } }] : [] };
}
