// A cell is read as it is shown, so its number format is part of its value.

/** The day that a workbook counts its dates from, in milliseconds. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) } as const;
export type DateSystem = keyof typeof EPOCHS;

const LAST_SERIAL = 2_950_000;

/** A date that has lost its format is a number in this range, which no year and no count of years is. */
export const mayBeSerial = (value: number): boolean => value > 10_000 && value < 80_000;

/** `2025-09-30`, or `01:30` for a time of day alone. */
export function serialText(serial: number, system: DateSystem): string {
  const text = new Date(EPOCHS[system] + Math.round(serial * 86_400) * 1_000).toISOString();
  return serial < 1 ? text.slice(11, 16) : text.slice(0, 10);
}

/** The signs of a format that mean something, without its literal text, colours and locale. */
const signsOf = (format: string): string =>
  format.replace(/"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]/gi, "").split(";")[0];

export interface Showing {
  readonly percent: boolean;
  readonly date?: boolean;
  /** A date is its text. So is a code such as 070, which is stored as 70 with the format 000. */
  readonly read: (value: number) => number | string;
}

function dateReader(system: DateSystem): Showing["read"] {
  // A roster has a million dates, and a few thousand that differ.
  const texts = new Map<number, string>();
  return (serial) => {
    if (!(serial > 0 && serial < LAST_SERIAL)) return serial;
    if (!texts.has(serial)) texts.set(serial, serialText(serial, system));
    return texts.get(serial) as string;
  };
}

export function showingOf(format: string | undefined, system: DateSystem): Showing {
  const signs = signsOf(format ?? "");
  if (/^00+$/.test(format ?? "")) {
    const padded = (value: number) => String(value).padStart(signs.length, "0");
    return { percent: false, read: (value) => (Number.isInteger(value) && value >= 0 ? padded(value) : value) };
  }
  const isDate = /^[dmyhs]+$/i.test(signs.replace(/am\/pm|a\/p|[^a-z#?]/gi, ""));
  return { percent: signs.includes("%"), date: isDate, read: isDate ? dateReader(system) : (value) => value };
}
