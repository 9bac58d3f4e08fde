import { sum } from "d3-array";
import { outdatedLimits } from "../../analysis/transition/outdated-limits.ts";
import { authorizedIn, hasTraining } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { policyWarnings, type Assumptions } from "../forecast/findings.ts";
import { standing } from "../plan/fill.ts";
import { WHOLE_PERCENT, show } from "../table.ts";
import { studentWarnings } from "../transition/assumed.ts";
import { yearName, type Planned } from "../transition/planned.ts";
import { shortfallSentences } from "../transition/shortfall.ts";
import { strengthRulesSentence } from "../transition/spells.ts";
import { brokenRules, isPast } from "../transition/warnings.ts";
import { said } from "../words.ts";

// What bears on a mission's numbers: in full for the analyst, and in plain words for the chief.

/** Few corps have so many immaterial positions that their AOCs are filled to this, unless trainees sit in them. */
const IMPLAUSIBLE_FILL = 1.35;

/** Rosters do not show who is in training, so inputs that are drafted from them count residents as trained. */
function traineesWarning({ corps, onHand }: Assumptions): string | undefined {
  const { officers, positions } = standing(corps, onHand, "Total");
  const own = sum(corps.specialties, (specialty) => authorizedIn(specialty, "Total"));
  if (hasTraining(corps) || own === 0 || Math.min(officers, positions) < IMPLAUSIBLE_FILL * own) return undefined;
  return `The AOCs average ${show(officers / own, WHOLE_PERCENT)} fill, with nobody counted as in training. If some are residents or students, true fill is lower and shortages are hidden.`;
}

/** The analyst's cautions on a mission, around the transition plan's `warnings`. */
export function missionCautions(planned: Planned, assumed: Assumptions, warnings: readonly string[]): string[] {
  const trainees = traineesWarning(assumed);
  return said(
    !planned.model.whole && "Fractional hires is on, so the mission is rounded here, and is not one in whole officers.",
    trainees && `${trainees} Enter their Training years on Accessions and Transfers.`,
    ...warnings,
    strengthRulesSentence(planned),
    // The premises already say that the long run breaks a rule.
    ...policyWarnings({ ...assumed, closest: false }),
  );
}

/** What a chief must know before trusting the numbers. */
export function plainWarnings(planned: Planned, assumed: Assumptions): string[] {
  const broken = [...new Set(brokenRules(planned).map(({ rule }) => rule.label))];
  return said(
    isPast(planned) && `This mission is for ${yearName(planned, 1)}, which is past. It needs a newer roster.`,
    shortfallSentences(planned, { withCells: false }),
    traineesWarning(assumed),
    !planned.model.whole && "This mission was planned in fractions of officers, and is only rounded here.",
    broken.length > 0 && `The plan does not keep to ${listed(broken, 3, "more rules")}.`,
    studentWarnings(assumed).length > 0 && "Some classes now in school were not counted, so their size is assumed.",
    outdatedLimits(planned.model).length > 0 &&
      "Some floors and caps were set for today's positions, and pull the plan away from the new ones.",
  );
}
