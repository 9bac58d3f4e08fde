import { GRADES } from "../support/ledger.js";

const _ = undefined;
const YEARS = Array.from({ length: 30 }, (_each, index) => index + 1);
export const rates = (rate, first, last) => YEARS.map((year) => (year >= first && year <= last ? rate : _));

/** An invented corps. Nurses of 66H come from two sources, and some go on to school for 66F. */
export const nurses = () => ({
  Authorizations: [
    ["AOC", ...GRADES],
    ["66H", 0, 0, 200, 80, 0, 0],
    ["66F", 0, 0, 20, 20, 0, 0],
  ],
  Sources: [
    ["Source", "Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
    ["ROTC", 0, 2, 0.9, 100_000, _, 60],
    ["Direct", 0],
  ],
  Accessions: [
    ["AOC", "Source", "Grade", "Year", "Training years", "Min", "Max"],
    ["66H", "ROTC", "CPT", 1, 1],
    ["66H", "Direct", "CPT", 1],
  ],
  Promotions: [
    ["AOC", "Grade", "Year", "Min", "Max"],
    ["All", "MAJ", 10, 0.6, 0.9],
  ],
  Transfers: [
    ["From", "To", "Grade", "Year", "Training years", "Max"],
    ["66H", "66F", "CPT", 4, 2, 0.3],
  ],
  Continuation: [
    ["AOC", "Source", "Grade", ...YEARS],
    ["All", _, "CPT", ...rates(0.9, 1, 14)],
    ["All", _, "MAJ", ...rates(0.95, 11, 20)],
    ["66H", "ROTC", "CPT", ...rates(0.85, 1, 12)],
  ],
  "Actual Inventory": [
    ["AOC", "Source", "Grade", 4, 5],
    ["66H", "ROTC", "CPT", 20, 20],
    ["66F", _, "CPT", 3, 3],
  ],
  Students: [
    ["Source", "Fiscal year", "Number"],
    ["ROTC", "FY28", 30],
    ["ROTC", 2029, 25],
  ],
  Commitments: [
    ["Plan year", "What", "AOC", "Source", "Grade", "Year", "Number"],
    [1, "Award", _, "ROTC", _, _, 10],
    [1, "Hire", "66H", "Direct", "CPT", _, 2],
  ],
  Limits: [
    ["AOC", "Grade", "Min", "Max", "Plan year"],
    ["Corps", "MAJ", _, 110],
  ],
  Settings: [
    ["Setting", "Value"],
    ["Fiscal year", 2027],
  ],
});
