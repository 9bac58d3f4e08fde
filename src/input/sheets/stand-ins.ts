import { textOf, wordOf } from "../cells/words.ts";
import { parseDate, parseFiscalYear, snapshotOn } from "../rosters/dates.ts";
import type { TableName } from "../tables.ts";

// Other sheet names that are accepted for a table when no sheet has the table's own name.

type Part = { readonly aoc?: string; readonly fiscalYear?: number };

const ROSTER_WORDS = /rosters?|history|personnel|officers|extracts?|snapshots?|yearend|eoy|asof/g;
const RATE_WORDS = /(^|[^a-z])(continuation|retention|loss(es)?|attrition|rates?)(?![a-z])/gi;

function asRoster(name: string): Part | undefined {
  const rest = wordOf(name).replace(ROSTER_WORDS, "");
  if (rest === "") return /roster/i.test(name) ? {} : undefined;
  const day = rest.length > 5 ? parseDate(rest)?.[0] : undefined;
  const fiscalYear = day ? snapshotOn(day).fiscalYear : /^(fy\d\d|(fy)?\d{4})$/.test(rest) && parseFiscalYear(rest);
  return fiscalYear ? { fiscalYear } : undefined;
}

/** Accepts names such as "Loss rates" and "Continuation 65D", or a bare code in capitals. */
function asRates(name: string): Part | undefined {
  const rest = name.replace(RATE_WORDS, "").replace(/^[\s_(-]+|[\s_)-]+$/g, "");
  if (rest === "") return /^rates?$/i.test(name) ? undefined : {};
  const isCode = /^[A-Z\d]{2,8}$/.test(rest) && !asRoster(name);
  return rest !== name || isCode ? { aoc: rest } : undefined;
}

export function standInFor(table: TableName, sheet: string): Part | undefined {
  if (table === "History") return asRoster(sheet);
  if (table === "Continuation") return asRates(textOf(sheet));
  return table === "Authorizations" && /^auth(ori[sz]ation)?s?(doc(ument)?)?$/.test(wordOf(sheet)) ? {} : undefined;
}
