import type { BonusPrice, HiringPrice } from "../../analysis/options/prices.ts";
import type { ExtraAwards, Shift, WhatIf } from "../../model/changes.ts";
import type { YearsAhead } from "../../model/option.ts";
import type { Force } from "../../model/projection.ts";
import type { ExpectedForecast } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import type { Planned } from "../transition/planned.ts";
import type { Described } from "./describe.ts";

/** A plan and its forecast. */
export interface Forecasted {
  readonly planned: Planned;
  readonly forecast: ExpectedForecast;
  readonly assumed: Assumptions;
  /** By policy, authorization scenario and year. */
  readonly forces: readonly (readonly (readonly Force[])[])[];
}

export interface Option extends Forecasted {
  readonly whatIf: WhatIf;
  /** The inputs with its changes. */
  readonly ahead: YearsAhead;
  readonly bonuses: readonly (BonusPrice & { readonly bonus: Shift })[];
  /** `entries` are those that the extra awards may arrive at. */
  readonly awards: readonly { extra: ExtraAwards; entries: readonly number[]; hiring?: HiringPrice }[];
}

export interface Compared {
  readonly inputs: Described;
  readonly recommended: Forecasted;
  readonly options: readonly Option[];
  /** The names of the what-ifs for which there was no room. */
  readonly others: readonly string[];
}
