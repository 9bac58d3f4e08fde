import { sum } from "d3-array";
import { dueIn } from "../../model/commitments.ts";
import { cellAt, placeOf, zonesOf } from "../../model/corps.ts";
import { Forms, partsOf, times, type Part } from "../../model/forms.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import { byRates } from "../../model/projection.ts";
import { TOLERANCE, isResource, isTotalFloor, selections, strengthIn, type Rule } from "../../model/rules.ts";
import { Program, joined, plus, scaled, sumOf, type Name, type Row, type Sum } from "../../solver/program.ts";
import { addDecisions, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";
import { upTo, type TransitionModel } from "./model.ts";
import { corridorsIn, opportunitiesOf, rampIn, within } from "./pace.ts";
import type { Terms } from "./terms.ts";
import { down, up, wholePicks } from "./whole-year.ts";

export interface YearColumns extends DecisionColumns {
  readonly separations: readonly number[];
}

export const columnsIn = ({ hires, promotions, transfers, separations }: YearColumns): number[] =>
  [...hires, ...promotions, ...transfers, ...separations].filter((column) => column !== undefined);

/** Where not everything can hold, what comes later in this list gives way first. */
export const RANKS = ["commitments", "law", "resources", "pace"] as const;
type Rank = (typeof RANKS)[number];

const rankOf = (rule: Rule): Rank =>
  rule.kind === "commitment"
    ? "commitments"
    : rule.kind === "opportunity"
      ? "pace"
      : isResource(rule)
        ? "resources"
        : "law";

const isBandFloor = (rule: Rule): boolean => rule.kind === "authorization" && !isTotalFloor(rule);

/** Within this share of the steady number, or one officer, a hire or a transfer costs the plain steadiness. */
const GENTLE_SWING = 0.2;
/** The same for a promotion, as a share of its pool. */
const GENTLE_OPPORTUNITY = 0.02;
/** Beyond that they cost this many times as much. */
const SHARP_SWING_COST = 8;

/** One outlook's years, as columns and rows of a program. Each method that returns a `Sum` returns a cost. */
class Years {
  readonly columns: YearColumns[];
  readonly yields: Record<Rank, number[]> = { commitments: [], law: [], resources: [], pace: [] };
  private readonly forms: Forms;
  private readonly pending: { name: Name; parts: Part[]; own: Sum; bounds: Partial<Row> }[] = [];
  /** Indexes of `pending`. */
  private readonly corpsWide = new Set<number>();

  /** Unless `yielding`, every rule must hold, and the program is much smaller. */
  constructor(
    private readonly program: Program,
    private readonly model: TransitionModel,
    private readonly terms: Terms,
    private readonly yielding: boolean,
  ) {
    const { corps, commitments, separations, years, whole } = model;
    const steady = byRates(corps, terms.outlook.steady);
    const leaving = upTo(years).map((planYear) => dueIn(commitments, planYear, "Lose").map(cellAt));
    this.forms = new Forms(corps, {
      years: terms.years.length,
      decided: years,
      boardRates: corps.boards.map((_, index) => steady.promoted(index, 1)),
      transferRates: corps.transfers.map((_, index) => steady.transferred(index, 1)),
      firstPicksGiven: whole,
      watched: new Set([...separations.map(cellAt), ...leaving.flat()]),
      leaving,
    });
    this.addGiven();
    this.columns = upTo(years).map((planYear) => this.decide(planYear));
  }

  /** Today's officers, next year's whole picks outside the zones, and the tail's hires. */
  private addGiven(): void {
    const { model, forms, terms } = this;
    const one = this.program.addColumn(["on", "hand"], { lower: 1, upper: 1 });
    model.onHand.forEach((count, cell) => count > 0 && forms.onHand(one, placeOf(cell), count));
    const picks = wholePicks(model.corps, model.onHand);
    for (const [index, board] of model.whole ? model.corps.boards.entries() : [])
      for (const zone of zonesOf(board)) forms.pick(one, index, zone, picks[zone][index]);
    for (const planYear of upTo(terms.years.length).slice(model.years))
      terms.outlook.steady.hires.forEach((count, index) => forms.hire(one, index, planYear, count));
  }

  private decide(planYear: number): YearColumns {
    const {
      program,
      forms,
      model: { corps, separations, whole },
    } = this;
    const integer = whole && planYear === 1;
    const [first] = this.terms.baseline;
    return {
      ...addDecisions(program, forms, corps, { whole, allWhole: integer, planYear }),
      separations: separations.map((place) => {
        const name = [
          "release",
          corps.specialties[place.aoc].code,
          GRADES[place.grade],
          `y${place.year}`,
          `t${planYear}`,
        ];
        const column = program.addColumn(name, {
          integer,
          upper: integer ? down(place.max * first.inventory[cellAt(place)]) : Infinity,
        });
        forms.remove(column, place, planYear, { of: "separations", index: cellAt(place) });
        return column;
      }),
    };
  }

  /** A row of quantities and of columns of its `own`. It is added once every decision has been followed. */
  private row(name: Name, planYear: number, parts: Part[], own: Sum, bounds: Partial<Row>): void {
    this.pending.push({ name: [...name, `t${planYear}`], parts, own, bounds });
  }

  private column(name: Name, planYear: number, upper = Infinity): number {
    return this.program.addColumn([...name, `t${planYear}`], { upper });
  }

  private yieldColumns(rank: Rank, name: Name, planYear: number): number[] {
    if (!this.yielding) return [];
    const column = this.column(["yield", ...name], planYear);
    this.yields[rank].push(column);
    return [column];
  }

  /**
   * The cost of missing goals, floors and caps. Each AOC's strength in each band is written out once, as its positions
   * plus those over less those short, and the other rows add those up. That leaves a quarter of the coefficients.
   */
  misses(planYear: number): Sum {
    const { corps, penalty } = this.model;
    const { aims, needs } = this.terms.years[planYear - 1];
    const floors = new Map(needs.filter(isBandFloor).map((rule) => [rule.officers[0].index, rule.bound]));
    const costs: Sum[] = [];
    const bands = new Map<number, { floor: number; beyond: Sum; size: number }>();
    corps.specialties.forEach(({ code }, aoc) => {
      for (const band of GOALS.filter((goal) => goal !== "Total")) {
        const officers = strengthIn(aoc, band);
        const [name, floor = 0] = [["strength", code, band], floors.get(officers[0].index)] as const;
        const [over, short] = [
          this.column([...name, "over"], planYear),
          floor > 0 ? [this.column([...name, "short"], planYear)] : [],
        ];
        const beyond = plus(sumOf([over]), sumOf(short, -1));
        this.row(name, planYear, times(1, officers, planYear), scaled(beyond, -1), { lower: floor, upper: floor });
        bands.set(officers[0].index, { floor, beyond, size: officers.length });
        costs.push(sumOf(short, penalty));
      }
    });
    const hold = (
      name: Name,
      officers: Rule["officers"],
      own: Sum,
      { lower = -Infinity, upper = Infinity }: Partial<Row>,
    ) => {
      const within = officers.flatMap(({ index }) => bands.get(index) ?? []);
      if (sum(within, ({ size }) => size) !== officers.length)
        return this.row(name, planYear, times(1, officers, planYear), own, { lower, upper });
      const floor = sum(within, (band) => band.floor);
      this.row(name, planYear, [], joined([own, ...within.map(({ beyond }) => beyond)]), {
        lower: lower - floor,
        upper: upper - floor,
      });
    };
    for (const rule of needs.filter((each) => !isBandFloor(each))) {
      const breach = [this.column(["breach", ...rule.name], planYear)];
      hold(rule.name, rule.officers, sumOf(breach, signOf(rule)), rowBounds(rule));
      costs.push(sumOf(breach, penalty));
    }
    for (const { goal, officers, weight, low, high } of aims) {
      const columns = ["over", "under"].map((way) => this.column(["goal", goal, way], planYear));
      this.corpsWide.add(this.pending.length);
      hold(["goal", goal], officers, { columns, factors: [-1, 1] }, { lower: low, upper: high });
      costs.push(sumOf(columns, weight));
    }
    return joined(costs);
  }

  releases(planYear: number): Sum {
    return {
      columns: this.columns[planYear - 1].separations,
      factors: this.model.separations.map(({ weight }) => weight),
    };
  }

  /** The cost of `parts` being outside a range, which rises once they are more than `gentle` officers out. */
  private swing(column: number, planYear: number, parts: Part[], [lower, upper]: number[], gentle: number): Sum {
    const name = ["steady", ...this.program.columns[column].name.slice(0, -1)];
    const columns = ["up", "down"].flatMap((way) => [
      this.column([...name, way], planYear, gentle),
      this.column([...name, "far", way], planYear),
    ]);
    this.row(name, planYear, parts, { columns, factors: [-1, -1, 1, 1] }, { lower, upper });
    return scaled({ columns, factors: [1, SHARP_SWING_COST, 1, SHARP_SWING_COST] }, this.model.steadiness);
  }

  departuresFromSteady(planYear: number): Sum {
    const {
      model,
      terms: { outlook, baseline },
    } = this;
    const { corps } = model;
    const [{ hires, promotions, transfers }, usual] = [this.columns[planYear - 1], baseline[planYear - 1]];
    const [opportunities, corridors] = [opportunitiesOf(corps, outlook.steady), corridorsIn(model, outlook, planYear)];
    const gentleFor = (count: number) => Math.max(1, Math.round(GENTLE_SWING * count));
    const ofPool = (
      column: number,
      officers: Rule["officers"],
      of: "boardPools" | "transferPools",
      index: number,
      rate: number,
      gentle: number,
    ) => {
      const [parts, count] = [times(1, officers, planYear), rate * usual[of][index]];
      // Either whole number beside the steady one is as steady as a mission can be.
      return model.whole && planYear === 1
        ? this.swing(column, planYear, parts, [down(count), up(count)], Math.round(gentle))
        : this.swing(column, planYear, [...parts, ...times(-rate, [{ of, index }], planYear)], [0, 0], gentle);
    };
    return joined([
      ...hires.map((column, index) => {
        const count = outlook.steady.hires[index];
        return this.swing(
          column,
          planYear,
          times(1, [{ of: "hires", index }], planYear),
          [count, count],
          gentleFor(count),
        );
      }),
      ...promotions.flatMap((column, index) =>
        column === undefined
          ? []
          : ofPool(
              column,
              selections(corps, index),
              "boardPools",
              index,
              within(opportunities[index], corridors[index]),
              GENTLE_OPPORTUNITY * usual.boardPools[index],
            ),
      ),
      ...transfers.map((column, index) =>
        ofPool(
          column,
          [{ of: "transfers", index }],
          "transferPools",
          index,
          byRates(corps, outlook.steady).transferred(index, 1),
          gentleFor(usual.transfers[index]),
        ),
      ),
    ]);
  }

  holdMeans(planYear: number): void {
    const { means, pools } = this.terms.years[planYear - 1];
    const sideOf = ({ officers, sense }: Rule) => `${sense} ${officers[0].index}`;
    const narrowed = new Set(means.filter(({ kind }) => kind === "opportunity").map(sideOf));
    // While everything holds, a corridor implies its band, and a band its pool.
    const implied = (rule: Rule) =>
      !this.yielding &&
      (rule.kind === "promotion"
        ? narrowed.has(sideOf(rule))
        : rule.kind === "pool" && rule.officers[0].of === "promotions");
    for (const rule of [...means, ...pools].filter((each) => !implied(each) && each.officers[0]?.of !== "left")) {
      const eased =
        rule.kind === "pool" || rule.kind === "separation" ? [] : this.yieldColumns(rankOf(rule), rule.name, planYear);
      if (isResource(rule)) this.corpsWide.add(this.pending.length);
      this.row(rule.name, planYear, partsOf(rule, planYear), sumOf(eased, signOf(rule)), rowBounds(rule));
    }
  }

  /**
   * A cell loses its known leavers or its expected ones, whichever are more. That is not linear, so the program keeps
   * to whichever it is in the baseline, and leaves it only as the pace does.
   */
  holdKnownLosses(planYear: number): void {
    dueIn(this.model.commitments, planYear, "Lose").forEach((known, index) => {
      const name = ["lose", this.model.corps.specialties[known.aoc].code, GRADES[known.grade], `y${known.year}`];
      const [free, held] = [[this.column(name, planYear)], this.yieldColumns("pace", name, planYear)];
      const expectedAreMore = this.terms.baseline[planYear - 1].left[index] > known.count + TOLERANCE;
      const [extra, surplus] = expectedAreMore ? [held, free] : [free, held];
      for (const column of extra) this.forms.remove(column, known, planYear, { of: "left", index });
      const own = plus(sumOf(surplus, -1), sumOf(this.yieldColumns("commitments", [...name, "short"], planYear)));
      this.row(name, planYear, times(1, [{ of: "left", index }], planYear), own, {
        lower: known.count,
        upper: known.count,
      });
      this.row(
        ["there", ...name],
        planYear,
        times(1, [{ of: "inventory", index: cellAt(known) }], planYear),
        sumOf([]),
        { lower: 0 },
      );
    });
  }

  holdRamp(planYear: number): void {
    const { model, columns } = this;
    rampIn(model, this.terms.outlook, planYear).forEach((step, index) => {
      const column = columns[planYear - 1].hires[index];
      const name = ["ramp", ...this.program.columns[column].name.slice(0, -1)];
      const [last, from] = planYear > 1 ? [[columns[planYear - 2].hires[index]], 0] : [[], model.before.hires[index]];
      const [over, under] = ["up", "down"].map((way) => this.yieldColumns("pace", [...name, way], planYear));
      const bounds = model.whole
        ? { lower: up(from - step), upper: down(from + step) }
        : { lower: from - step, upper: from + step };
      this.row(name, planYear, [], plus(sumOf([column, ...under]), sumOf([...last, ...over], -1)), bounds);
    });
  }

  /** Adds the rows, and returns those of the whole corps. */
  finish(): number[] {
    const sums = sumsOf(this.forms.rows(this.pending.map(({ parts }) => parts)), this.model.corps.continuation);
    const rows = this.pending.map(({ name, own, bounds }, index) =>
      this.program.addRow(name, plus(sums[index], own), bounds),
    );
    return rows.filter((_, index) => this.corpsWide.has(index));
  }
}

function addOutlook(program: Program, model: TransitionModel, terms: Terms, yielding: boolean) {
  const years = new Years(program, model, terms, yielding);
  const [planYears, withTail] = [upTo(model.years), upTo(terms.years.length)];
  const steadiness = joined(planYears.map((year) => years.departuresFromSteady(year)));
  const cost = joined([
    ...withTail.map((year) => years.misses(year)),
    ...planYears.map((year) => years.releases(year)),
    steadiness,
  ]);
  for (const year of planYears) {
    years.holdMeans(year);
    years.holdKnownLosses(year);
    years.holdRamp(year);
  }
  return { linking: years.finish(), columns: years.columns, yields: years.yields, steadiness, cost };
}

/** Every outlook but the first has its number at the end of its names. */
export const suffixOf = (outlook: number): Name => (outlook > 0 ? [`f${outlook + 1}`] : []);

export const sameAs = ({ columns }: Program, column: number): Name => ["same", ...columns[column].name];

/** The expected cost over the outlooks, with the same decisions in each until the future is known. */
export function transitionProgram(model: TransitionModel, terms: readonly Terms[], yielding: boolean) {
  const program = new Program();
  const outlooks = terms.map((each, index) =>
    program.suffixing(suffixOf(index), () => addOutlook(program, model, each, yielding)),
  );
  const [shared, ...copies] = outlooks.map(({ columns }) => columns.slice(0, model.knownIn - 1).flatMap(columnsIn));
  for (const copy of copies) {
    copy.forEach((column, index) =>
      program.addRow(
        sameAs(program, column),
        { columns: [column, shared[index]], factors: [1, -1] },
        { lower: 0, upper: 0 },
      ),
    );
  }
  const chances = terms.map(({ outlook }) => (terms.length > 1 ? outlook.chance : 1));
  return {
    program,
    outlooks,
    /** The decisions before the future is known. */
    shared,
    yielding,
    /** The rows of the whole corps. Without them, only transfers join one AOC to another. */
    linking: outlooks.flatMap(({ linking }) => linking),
    objective: joined(outlooks.map(({ cost }, index) => scaled(cost, chances[index]))),
    yielded: RANKS.map((rank) => sumOf(outlooks.flatMap(({ yields }) => yields[rank]))),
  };
}

export type TransitionProgram = ReturnType<typeof transitionProgram>;
