// A cell is read as it is shown, so its number format is part of its value.

/** The day that a workbook counts its dates from, in milliseconds. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) } as const;
export type DateSystem = keyof typeof EPOCHS;

const LAST_SERIAL = 2_950_000;

/** A date that has lost its format is a number in this range, which is too large for a year or a count of years. */
export const mayBeSerial = (value: number): boolean => value > 10_000 && value < 80_000;

/** `2025-09-30`, or `01:30` for a time of day alone. */
export function serialText(serial: number, system: DateSystem): string {
  const text = new Date(EPOCHS[system] + Math.round(serial * 86_400) * 1_000).toISOString();
  return serial < 1 ? text.slice(11, 16) : text.slice(0, 10);
}

/** A format's first section, without its literal text, colours and locale. */
const formatCodesOf = (format: string): string =>
  format.replace(/"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]/gi, "").split(";")[0];

export interface NumberDisplay {
  readonly percent: boolean;
  readonly date?: boolean;
  /** Gives a date as text, and likewise a code such as 070, which is stored as 70 with the format 000. */
  readonly read: (value: number) => number | string;
}

function dateReader(system: DateSystem): NumberDisplay["read"] {
  // A roster may have a million dates but only a few thousand distinct ones, so their texts are cached.
  const texts = new Map<number, string>();
  return (serial) => {
    if (!(serial > 0 && serial < LAST_SERIAL)) return serial;
    if (!texts.has(serial)) texts.set(serial, serialText(serial, system));
    return texts.get(serial) as string;
  };
}

export function numberDisplayOf(format: string | undefined, system: DateSystem): NumberDisplay {
  const codes = formatCodesOf(format ?? "");
  if (/^00+$/.test(format ?? "")) {
    const padded = (value: number) => String(value).padStart(codes.length, "0");
    return { percent: false, read: (value) => (Number.isInteger(value) && value >= 0 ? padded(value) : value) };
  }
  const isDate = /^[dmyhs]+$/i.test(codes.replace(/am\/pm|a\/p|[^a-z#?]/gi, ""));
  return { percent: codes.includes("%"), date: isDate, read: isDate ? dateReader(system) : (value) => value };
}
