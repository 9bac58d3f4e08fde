import { range } from "d3-array";
import { BAND_COLOR, BLACK, GREY, PALETTE, overAndUnder } from "../../src/report/chart.ts";
import { resultOf } from "./engine.js";
import { FOUR_OPTIONS, withOptions } from "./options.js";
import { INPUTS } from "./plan-pane.js";

const briefed = async (tables) => (await resultOf("briefing", tables, { replications: 50 })).deck;

export const deckWithOptions = async () => briefed(withOptions(await INPUTS.example(), ...FOUR_OPTIONS));

/** The deck of 41 AOCs. */
export const largeDeck = async () => briefed(await INPUTS.large());

// An invented deck that is as full, and as awkward, as a slide can be asked to be.

/** Text that a careless writer would turn into markup, a formula or a character's code. */
export const AWKWARD = ["<a:t>&amp;", "=1+1", '"x"', "_x0041_"];

const SENTENCE =
  "Occupational therapists are 14 majors short today, and WOMEN'S MAMMOGRAPHY recovers by FY31 at $1,250,000 a year.";
const sentences = (count) => range(count).map((at) => `${at + 1}. ${SENTENCE}`);
const codes = (count) => range(count).map((at) => `${60 + Math.floor(at / 20)}${"WMABCDEFGHJKLNPQRSTU"[at % 20]}`);

const tableOf = (rows, columns) => ({
  columns: [
    { heading: "AOC", numeric: false },
    ...range(columns).map((at) => ({
      heading: at % 2 ? `Select for MAJ in FY${28 + at}` : "Authorizations",
      numeric: true,
    })),
  ],
  rows: codes(rows).map((code, row) => [
    { text: row === 1 ? "Otorhinolaryngology and neck" : code, look: row === rows - 1 ? "total" : undefined },
    ...range(columns).map((at) => ({
      text: (997 * row * (at + 1)).toLocaleString("en-US"),
      look: [undefined, "broken", undefined, "ample", undefined, "attention"][(row + at) % 6],
    })),
  ]),
});

const AXES = { categoryTitle: "", valueTitle: "Officers", lines: [] };

const gaps = (categories) => ({
  ...AXES,
  title: "Officers over or under positions",
  categories,
  ...overAndUnder(categories.map((_, at) => ((37 * at) % 90) - 40)),
});

const hires = (categories, stacked) => ({
  ...AXES,
  title: "Hires by AOC",
  categories,
  stacked,
  columns: [GREY, PALETTE[0], BAND_COLOR].map((color, series) => ({
    name: `FY${27 + series}`,
    color,
    values: categories.map((_, at) => 1 + ((31 * at + 17 * series) % 110)),
  })),
});

const trace = (name, color, of) => ({ name, color, values: range(11).map(of) });
const FAN = {
  ...AXES,
  title: "Majors under this plan",
  categoryTitle: "End of fiscal year",
  categories: range(11).map((year) => `FY${27 + year}`),
  band: [
    trace("Low end", BAND_COLOR, (year) => 200 + year),
    trace("Likely range (90%)", BAND_COLOR, (year) => 4 * year),
  ],
  columns: [],
  lines: [trace("Positions", BLACK, () => 225), trace("Expected", PALETTE[0], (year) => 200 + 3 * year)],
  valueRange: { min: 180, max: 260 },
};

export const FULL_DECK = {
  marking: "CUI & <draft>",
  footer: sentences(2).join(" "),
  slides: [
    { title: "Approve 111 hires for FY28", warning: sentences(2).join(" "), text: sentences(3), notes: AWKWARD },
    { title: SENTENCE, text: sentences(2), table: tableOf(6, 2), figures: [gaps(["2LT to CPT", "MAJ", "LTC", "COL"])] },
    { title: sentences(2).join(" "), text: sentences(1), table: tableOf(4, 3), figures: [FAN, hires(codes(5))] },
    { title: AWKWARD.join(" "), text: AWKWARD, figures: [gaps(AWKWARD), hires(codes(6), true)] },
    { title: "Many bars", text: sentences(1), table: tableOf(41, 4), figures: [gaps(codes(41))], backup: true },
    { title: "Many columns", text: sentences(1), table: tableOf(5, 12), backup: true },
    { title: "Many words", text: sentences(14), figures: [hires(["Otorhinolaryngology", ...codes(11)])], backup: true },
  ],
};
