import { namedImmaterial } from "../../model/corps.ts";
import { meansAll } from "../cells/codes.ts";
import type { View } from "../cells/view.ts";
import { aocInPositionCode, codeKey, parseGrade, textOf } from "../cells/words.ts";
import type { Location } from "../sheets/locate.ts";

// Whether a code in Authorizations is an AOC, a position code or immaterial depends on how the other tables use it.

/** The codes that the tables of hires, boards, transfers, limits, rates and officers name. */
export class ReferencedCodes {
  private readonly words = new Set<string>();
  /** Accessions names AOCs one by one, so a code that it leaves out has no entry point. */
  readonly listsEntries: boolean;

  constructor(views: readonly View[], locations: readonly Location[]) {
    const wordsIn = ({ rows }: View) =>
      [...new Set(rows.flat())].filter((value) => typeof value === "string").map(textOf);
    for (const word of [...views.flatMap(wordsIn), ...locations.flatMap(({ aoc }) => aoc ?? [])])
      this.words.add(codeKey(word));
    const hired = views.filter(({ table }) => table === "Accessions").flatMap(wordsIn);
    this.listsEntries = hired.some((word) => parseGrade(word) !== undefined) && !hired.some(meansAll);
  }

  /** "Total" never counts, since any table may have a row of that name. */
  has = (code: string): boolean =>
    code !== "" && this.words.has(codeKey(code)) && !/^(grand |sub-?)?totals?$| total$/i.test(code);
}

/** The AOC that a code belongs to. A position code that another table names in full is an AOC of its own. */
export const aocOf = (code: string, mentions: ReferencedCodes): string =>
  namedImmaterial(code) || mentions.has(code) ? code : (aocInPositionCode(code) ?? code);

/**
 * Whether it is an Army code that no other table names. Codes such as 05A and 65X count as immaterial even before
 * Accessions is filled in.
 */
export function seemsImmaterial(code: string, mentions: ReferencedCodes): boolean {
  if (!/^\d\d[A-Z]$/i.test(code) || mentions.has(code) || mentions.has(`${code}00`)) return false;
  return mentions.listsEntries || /^0|X$/i.test(code);
}

export const isImmaterial = (code: string, mentions: ReferencedCodes): boolean =>
  namedImmaterial(code) || seemsImmaterial(aocOf(code, mentions), mentions);
