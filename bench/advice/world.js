// A corps of individual officers that carries out whatever it is told, from the raw tables and with nothing from src/.
import { group, rollup, sum } from "d3-array";
import { GRADES, boardsOf, body, creditsOf, keyOf, ratesOf } from "../../test/support/corps.js";
import { rowsOf, sourcesOf, stateKey } from "../../test/support/corps.js";

export const YEAR_SHOCK = 0.1;
const PERSISTENCE = 0.5;

/** A uniform number that depends on its words alone, so that an officer has the same luck under every policy. */
export function luck(...words) {
  const text = words.join();
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (((hash ^ (hash >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

const normal = (...words) =>
  Math.sqrt(-2 * Math.log(luck(...words, "radius"))) * Math.cos(2 * Math.PI * luck(...words, "angle"));

export const isFieldBoard = ([, grade]) => GRADES.indexOf(grade) >= 3;
const gradeBelow = (grade) => GRADES[GRADES.indexOf(grade) - 1];
const times = (count) => Array.from({ length: count }, (_, index) => index);

/** `total` in whole numbers, in proportion to `weights`, by the largest remainder. */
export function apportioned(total, weights) {
  const whole = sum(weights);
  const exact = weights.map((weight) => total * (whole > 0 ? weight / whole : 1 / weights.length));
  const counts = exact.map(Math.floor);
  const byRemainder = times(exact.length).sort((a, b) => exact[b] - counts[b] - (exact[a] - counts[a]));
  for (const at of byRemainder.slice(0, total - sum(counts))) counts[at]++;
  return counts;
}

export class World {
  year = 0;
  /** What happened last year: hires by row of Accessions, and losses by AOC. */
  last;
  /** The losses seen so far where leaving was a matter of chance, and those that the table predicted there. */
  losses = { seen: 0, predicted: 0 };
  /** For each year so far, the hires with no source that were asked for and that arrived. */
  recruited = [];

  /** `groups` are expected numbers by state. `lossFactor` and `recruiting` are truths that no policy is told. */
  constructor(tables, groups, seed, { lossFactor = 1, recruiting } = {}) {
    Object.assign(this, { tables, seed, lossFactor, recruiting });
    this.rateOf = ratesOf(tables);
    this.creditOf = creditsOf(tables);
    this.entries = rowsOf(tables, "Accessions");
    this.boards = boardsOf(tables);
    this.transfers = rowsOf(tables, "Transfers");
    this.sources = sourcesOf(tables);

    this.officers = groups.flatMap(({ count, ...state }) =>
      times(Math.floor(count + luck(seed, stateKey(state)))).map((at) => ({
        ...state,
        id: `${stateKey(state)} ${at}`,
      })),
    );
    const today = body(tables.Settings).find(([name]) => name === "Fiscal year")?.[1];
    this.students = body(tables.Students).flatMap(([source, due, count]) => this.classOf(source, due - today, count));
  }

  classOf = (source, due, count) => times(count).map((at) => ({ source, due, id: `${source} ${due} ${at}` }));
  draw = (...words) => luck(this.seed, this.year, ...words);

  /** Officers by `stateKey`. */
  get inventory() {
    return rollup(this.officers, ({ length }) => length, stateKey);
  }

  /** For each field-grade board, next year's pools below, in and above its zone. */
  get pools() {
    const byCell = group(this.officers, ({ aoc, grade, year, source }) =>
      keyOf(aoc, grade, year + 1 + this.creditOf(source)),
    );
    return this.boards
      .filter(isFieldBoard)
      .map(([aoc, grade, year]) => [-1, 0, 1].map((by) => byCell.get(keyOf(aoc, gradeBelow(grade), year + by)) ?? []));
  }

  pick(pool, count, why) {
    const drawn = pool.map((officer) => ({ officer, at: this.draw(why, officer.id) }));
    return drawn
      .sort((a, b) => a.at - b.at)
      .slice(0, count)
      .map(({ officer }) => officer);
  }

  /** Returns those whom a field-grade board has selected. */
  promote(boards) {
    const selected = new Set(
      this.pools.flatMap((zones, board) =>
        zones.flatMap((pool, zone) => this.pick(pool, boards[board][zone], "board")),
      ),
    );
    const fixed = new Map(
      this.boards.filter((row) => !isFieldBoard(row)).map((row) => [keyOf(row[0], gradeBelow(row[1]), row[2]), row[3]]),
    );
    for (const officer of this.officers) {
      officer.year++;
      officer.training = Math.max(0, officer.training - 1);
      const rate = fixed.get(keyOf(officer.aoc, officer.grade, officer.year + this.creditOf(officer.source))) ?? 0;
      if (selected.has(officer) || this.draw("board", officer.id) < rate)
        officer.grade = GRADES[GRADES.indexOf(officer.grade) + 1];
    }
    return selected;
  }

  transfer(counts, selected) {
    const free = this.officers.filter((officer) => !selected.has(officer) && officer.training === 0);
    const byCell = group(free, ({ aoc, grade, year }) => keyOf(aoc, grade, year));
    this.transfers.forEach((row, index) => {
      const pool = byCell.get(keyOf(row[0], row[2], row[3]))?.filter(({ aoc }) => aoc === row[0]) ?? [];
      for (const officer of this.pick(pool, counts[index], "transfer"))
        Object.assign(officer, { aoc: row[1], training: row.training ?? 0 });
    });
  }

  /** By row of Accessions. Those who arrive from a source are placed in proportion to the numbers asked for. */
  arrivals({ hires, awards }) {
    const share = this.recruiting ? this.recruiting.mean + this.recruiting.sd * normal(this.seed, this.year) : 1;
    const counts = hires.map((count, index) => Math.floor(count * Math.min(1, share) + this.draw("hire", index)));
    const recruits = (list) => sum(list, (count, index) => (this.entries[index].source ? 0 : count));
    this.recruited.push({ asked: recruits(hires), arrived: recruits(counts) });
    this.sources.forEach(({ source, lead, yield: share }, at) => {
      const stays = ({ id }) => this.draw("school", id) < share ** (1 / Math.max(1, lead));
      const awarded = this.classOf(source, this.year + lead, awards[at]);
      const enrolled = lead > 0 ? this.students.filter((each) => each.source === source) : awarded;
      const left = enrolled.filter(stays);
      const later = lead > 0 ? [...left.filter(({ due }) => due > this.year), ...awarded] : [];
      this.students = [...this.students.filter((each) => each.source !== source), ...later];
      const own = times(hires.length).filter((index) => this.entries[index].source === source);
      const graduates = left.filter(({ due }) => due === this.year).length;
      const weights = own.map((index) => hires[index]);
      for (const [place, count] of apportioned(graduates, weights).entries()) counts[own[place]] = count;
    });
    return counts;
  }

  /** `orders` has whole numbers: `hires`, `transfers` and `awards` by row, and for each field-grade board its three zones. */
  advance(orders) {
    this.shock ??= normal(this.seed, "shock", 0);
    this.year++;
    this.shock = PERSISTENCE * this.shock + Math.sqrt(1 - PERSISTENCE ** 2) * normal(this.seed, "shock", this.year);
    const spread = Math.sqrt(Math.log1p(YEAR_SHOCK ** 2));
    const factor = this.lossFactor * Math.exp(spread * this.shock - spread ** 2 / 2);
    const selected = this.promote(orders.boards);
    this.transfer(orders.transfers, selected);
    const hires = this.arrivals(orders);
    const hired = this.entries.flatMap((row, index) =>
      times(hires[index]).map((at) => {
        const [aoc, grade, year] = row;
        return { id: `${this.year} ${index} ${at}`, aoc, grade, year, source: row.source, training: row.training ?? 0 };
      }),
    );
    const lost = new Map();
    this.officers = [...this.officers, ...hired].filter((officer) => {
      if (selected.has(officer)) return true;
      const rate = this.rateOf(officer);
      const leaves = rate === 0 || this.draw("stay", officer.id) < (1 - rate) * factor;
      if (leaves) lost.set(officer.aoc, (lost.get(officer.aoc) ?? 0) + 1);
      if (rate > 0) {
        this.losses.seen += Number(leaves);
        this.losses.predicted += 1 - rate;
      }
      return !leaves;
    });
    this.last = { hires, lost };
  }
}
