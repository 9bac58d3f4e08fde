import { address } from "../../model/address.ts";
import { missionGridOf, type Decision, type MissionGrid } from "../../report/outlook/mission-grid.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { figure, fy, joined } from "../../report/words.ts";
import type { Context } from "../job.ts";
import { exactRow } from "../year/commitments.ts";
import { typedOver, type TypedOver } from "./typed-over.ts";

const PLACE = ["what", "aoc", "grade", "year", "source"] satisfies (keyof Decision)[];

const isInMission = (grid: MissionGrid, { fiscalYear, decision, typed }: TypedOver): boolean =>
  fiscalYear === grid.fiscalYear &&
  grid.numbers.some((each) => each.count === typed && PLACE.every((key) => each[key] === decision?.[key]));

function remedyFor({ inputs }: Context, grid: MissionGrid, { fiscalYear, decision, typed }: TypedOver): string {
  if (fiscalYear < grid.fiscalYear) return `It was for ${fy(fiscalYear)}, so copy the sheet if you want to keep it.`;
  if (!decision) return "Commitments can set an entry point's hires, a source's awards or an AOC's selections.";
  const count = typeof typed === "number" && Number.isInteger(typed) && typed >= 0 ? typed : undefined;
  const cells = Object.entries(exactRow({ ...decision, count }, fiscalYear, inputs)).map((cell) => cell.join(" "));
  const row = `${cells.join(", ")}${count === undefined ? ", and a whole Number" : ""}`;
  return `To keep it, give Commitments this row and plan again: ${row}.`;
}

/** A warning for each number typed over OFM Mission that the new mission does not have. */
export async function typedOverWarnings(context: Context, planned: Planned): Promise<string[]> {
  const changes = await typedOver(context);
  if (changes.length === 0) return [];
  const grid = missionGridOf(planned);
  return changes
    .filter((each) => !isInMission(grid, each))
    .map((each) => {
      const { cell, label, was, typed } = each;
      const now = typed === undefined ? "was cleared" : `was typed over with ${JSON.stringify(typed)}`;
      return joined(
        `${address(cell)} (${label}) ${now}, in place of ${figure(was)}.`,
        "This plan does not use that, and writing the plan replaces it.",
        remedyFor(context, grid, each),
      );
    });
}
