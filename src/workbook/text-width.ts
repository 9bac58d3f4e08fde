import { max, sum } from "d3-array";

// Measures text without a font. Sizes are in points.

/**
 * Characters by their width in ems, rounded up. They are DejaVu Sans's, the widest font that is commonly put in
 * Calibri's place, or Calibri's where that is wider. So text that fits here fits in either.
 */
const WIDTHS = {
  regular: {
    0.32: " ',.IJijl",
    0.4: "()-/:;[\\]ft",
    0.48: '!"r|',
    0.56: "*?L_`csz",
    0.64: "$0123456789EFPSTYabdeghknopquvxy{}",
    0.72: "ABCKRVXZ",
    0.8: "&DGHNOQU",
    0.88: "#+<=>M^w~",
  },
  bold: {
    0.36: " 'ijl",
    0.44: ",-./:;IJ\\f",
    0.52: "!()[]_`rt|",
    0.6: '"*?csz',
    0.68: "Laekvxy",
    0.72: "$0123456789EFTbdghnopqu{}",
    0.8: "ABCKPRSVXYZ",
    0.88: "#&+<=>DGHNOQU^~",
  },
};
/** For the widest letters, and for any character that is not listed. */
const WIDEST = { regular: 1, bold: 1.12 };

const byCharacter = (widths: Readonly<Record<string, string>>) =>
  new Map(Object.entries(widths).flatMap(([ems, characters]) => Array.from(characters, (each) => [each, Number(ems)])));
const EMS = { regular: byCharacter(WIDTHS.regular), bold: byCharacter(WIDTHS.bold) };

export interface Font {
  readonly size: number;
  readonly bold?: boolean;
  /** How many of a paragraph's first words are bold, where the rest is not. */
  readonly boldWords?: number;
}

/** The height of a line, in ems. */
export const LINE_SPACING = 1.22;

export function textWidth(text: string, { size, bold }: Font): number {
  const weight = bold ? "bold" : "regular";
  return size * sum(text, (character) => EMS[weight].get(character) ?? WIDEST[weight]);
}

export const wordsOf = (text: string): string[] => text.split(/[ \t\r\n]+/).filter(Boolean);

export const widestWord = (text: string, font: Font): number =>
  max(wordsOf(text), (word) => textWidth(word, font)) ?? 0;

/** The lines that a paragraph takes when it wraps at spaces. A word that is wider than a line takes several. */
export function lineCount(text: string, font: Font, width: number): number {
  const space = textWidth(" ", font);
  let lines = 0;
  let used = Infinity;
  for (const [at, word] of wordsOf(text).entries()) {
    const length = textWidth(word, at < (font.boldWords ?? 0) ? { ...font, bold: true } : font);
    used += space + length;
    if (used <= width + 1e-6) continue;
    const taken = Math.ceil(length / width - 1e-6);
    lines += taken;
    used = taken > 1 ? width : length;
  }
  return Math.max(1, lines);
}

/** Font sizes from `largest` down to `smallest`. */
export const sizesFrom = (largest: number, smallest: number): number[] =>
  Array.from({ length: largest - smallest + 1 }, (_, step) => largest - step);
