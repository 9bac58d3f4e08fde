import { sum } from "d3-array";
import { counts } from "../../support/engine.js";

export const QUICK = { fiscalYear: 2027, years: 4, replications: 100 };
export const SAVING = { saveSettings: true };
export const hiresIn = ({ hires }) => sum(counts(hires));
