import { SETTINGS, SETTING_KEYS, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { UsageError } from "../workbook/workbook.ts";

/**
 * Settings for one run, which override the workbook's own. Each goes by its key or by its flag's name: `{ ramp: 0.1 }`
 * and `{ "hire-ramp": 0.1 }` are the same. The package's docs/library.md lists them.
 */
export type Overrides = {
  readonly [Key in SettingKey as Key | (typeof SETTINGS)[Key]["flag"]]?: Settings[Key];
};

function keyNamed(name: string): SettingKey {
  const key = SETTING_KEYS.find((each) => each === name || SETTINGS[each].flag === name);
  if (!key) throw new UsageError(`There is no setting named "${name}". Give its key, or its flag without the "--".`);
  return key;
}

/** Parses a setting as its flag would be, so that "O-3" means CPT here too. */
function parsed(key: SettingKey, value: unknown): unknown {
  const { parse, parseItems } = SETTINGS[key];
  const result = Array.isArray(value) ? parseItems?.(value.map(String)) : parse(String(value).trim());
  return typeof result === typeof value ? result : undefined;
}

export function settingsFrom(overrides: Overrides): Partial<Settings> {
  const settings: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(overrides)) {
    if (value === undefined) continue;
    const key = keyNamed(name);
    const { flag, expects } = SETTINGS[key];
    if (key in settings) throw new UsageError(`${key} and ${flag} are the same setting. Give only one of them.`);
    settings[key] = parsed(key, value);
    if (settings[key] === undefined) throw new UsageError(`The setting ${name} must be ${expects}.`);
  }
  return settings;
}
