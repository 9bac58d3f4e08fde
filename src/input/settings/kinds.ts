import { GRADES, type GradeName } from "../../model/grades.ts";
import { parseNumber } from "../../workbook/numbers.ts";
import { LONGEST_MARKING } from "../../workbook/sheet.ts";
import { parseGrade } from "../cells/words.ts";

/** How one kind of setting is parsed. The Settings sheet, the pane's fields and the flags all use these. */
export interface Kind<T> {
  /** Ends the sentence "Enter ...". */
  readonly expects: string;
  readonly parse: (text: string) => T | undefined;
  /** For a list that is already split, whose items may have commas of their own. */
  readonly parseItems?: (texts: readonly string[]) => T | undefined;
  readonly choices?: readonly string[];
}

const withCommas = (value: number): string => value.toLocaleString("en-US");

export function number(min: number, max: number, integer = false, percent = false): Kind<number> {
  return {
    expects: `a ${integer ? "whole " : ""}number from ${withCommas(min)} to ${withCommas(max)}`,
    parse(text) {
      const typed = parseNumber(percent ? text.replace(/%\s*$/, "") : text);
      if (typeof typed !== "object" || (integer && !Number.isInteger(typed.value))) return undefined;
      return typed.value >= min && typed.value <= max ? typed.value : undefined;
    },
  };
}
export const integer = (min: number, max: number) => number(min, max, true);
/** A share. A bare 85 is out of range, and not taken for 85%, since 1 could then be either. */
export const share = (min: number, max: number, example: number): Kind<number> => ({
  ...number(min, max),
  expects: `a share from ${100 * min}% to ${100 * max}%, such as ${example}% or ${example / 100}`,
});
/** A change in percent or points, where 10 and 10% mean the same. */
export const change = number(-100, 100, false, true);

export function list<T>(item: Kind<T>, maxItems: number): Kind<readonly T[]> {
  const parseItems = (texts: readonly string[]) => {
    const items = texts.map((each) => item.parse(each.trim()));
    const fits = items.length > 0 && items.length <= maxItems;
    return fits && items.every((each) => each !== undefined) ? [...new Set(items)] : undefined;
  };
  return {
    expects: `up to ${maxItems} values with commas between them, each ${item.expects}`,
    parse(text) {
      return parseItems(text.split(text.includes(";") ? ";" : ","));
    },
    parseItems,
  };
}

export function choice<const T extends string>(...choices: T[]): Kind<T> {
  return {
    expects: choices.join(" or "),
    choices,
    parse: (text) => choices.find((each) => each === text.toLowerCase().replace(" ", "-")),
  };
}

export const yesNo: Kind<boolean> = {
  expects: "Yes or No",
  parse: (text) => (/^(yes|y|true|on|1)$/i.test(text) ? true : /^(no|n|false|off|0)$/i.test(text) ? false : undefined),
};
export const nameText: Kind<string> = { expects: "a name", parse: (text) => text || undefined };
export const markingText: Kind<string> = {
  expects: `at most ${LONGEST_MARKING} characters`,
  parse: (text) => (text.length <= LONGEST_MARKING && text) || undefined,
};
export const grade: Kind<GradeName> = {
  expects: "a grade such as CPT",
  parse: (text) => GRADES[parseGrade(text) ?? -1],
};
