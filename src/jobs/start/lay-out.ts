import { rateCells } from "../../input/sheets/template.ts";
import { asListed, emptyCells } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { reachOf } from "../../model/reach.ts";
import { counted } from "../../report/words.ts";
import type { Context, Result } from "../job.ts";
import { replacement } from "../today/replace.ts";

export async function run(context: Context): Promise<Result> {
  const { corps, typedRates } = context.inputs;
  const values = typedRates?.values ?? emptyCells(corps.specialties.length).fill(NaN);
  const reached = new Set(reachOf({ ...corps, continuation: values }).exposed.keys());
  const codes = corps.specialties.map(({ code }) => code);
  const { entries, origin, sheet } = rateCells(codes, asListed(corps), values, reached);
  const { backups, change, kept } = await replacement(context, "Continuation", entries, origin, sheet);
  const previous = kept.length > 0 ? ` The rates that were there are filled in, and are also on ${listed(kept)}.` : "";
  return {
    verdict: "good",
    headline: "Rate cells laid out",
    findings: {
      main: `Continuation has ${counted(entries.length, "row")}, with the ${counted(reached.size, "cell")} that officers can reach shaded.${previous}`,
      boards:
        corps.boards.length === 0
          ? "There are no boards yet. Add them to Promotions, and lay the cells out again."
          : undefined,
    },
    tables: [],
    json: { rows: entries.length, cells: reached.size },
    sheets: [],
    afterwards: [{ sheets: backups }, change],
  };
}
