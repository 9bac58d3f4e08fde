import { parseBand, textOf, wordOf } from "../cells/words.ts";
import { SAVED_KEYS, SETTINGS } from "../settings/settings.ts";
import { inputSheet } from "../sheets/template.ts";
import { TABLES } from "../tables.ts";

// Words that are not taken for names. Each test below also passes the words of the one before it.

const wordsIn = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];

/** The names, headings and drop-down choices of the input sheets. */
const TEMPLATE_TEXTS = TABLES.flatMap((table) => {
  const { name, rows, validations = [] } = inputSheet(table, [], "", true);
  const headings = rows.flat().filter((cell) => cell.look === "heading" || cell.look === "numberHeading");
  const choices = validations.flatMap((rule) => ("list" in rule ? rule.list : []));
  return [name, ...headings.map(({ value }) => textOf(value)), ...choices];
});
const PRODUCT_WORDS = new Set(TEMPLATE_TEXTS.flatMap(wordsIn));
const SETTING_LABELS = new Set(SAVED_KEYS.map((key) => wordOf(SETTINGS[key].label)));

const WORK_WORDS = new Set(
  wordsIn(`a active actual adjutant admin advanced after air all allowance amedd analysis analyst and annual area armor
  army artillery assigned assignment assistant at auth authorized available average aviation balance band base baseline
  basic battalion before behavioral billet board bonus branch brigade budget by camp cap care career case category
  ceiling center change chaplain chart chief civil class clinic clinical code cohort college combat command commander
  control corps course critical cut cyber data date defense delay demand dental dentist department deputy detail
  detachment development direct director drawdown duty early eligible end engineer entry estimate excess executive exit
  family fellow field fill filled finance fiscal flight floor flow for force forecast fort gain gap general group growth
  guard health high hospital immaterial in incentive increase infantry instructor intelligence internal inventory is
  issue joint key late leader leave level line list logistics loss low management manager manning manpower medical
  medicine merit military mix model month national need net new no note nurse nursing occupational of off office officer
  ofm on only operational opportunity or ordnance other out over overage pay per percent personnel pharmacy phase
  physical pin pipeline planning point police policy pool post practice preventive primary program projected public
  quartermaster quota ramp rank ratio regular release report required requirement research reserve resident result
  retention retirement review risk scenario school science select selected senior service share shortage shortfall
  signal slate slot slow source special specialist specialty staff state status steady strength structure student
  summary supply support surgeon surgery surplus system table team term the therapist therapy time timing tour training
  trend under unit vacancy vacant veterinary vs war with zone`),
);
/** Endings that many nouns have, and hardly any names. */
const NOUN_ENDING = /.{3}([ts]ion|olog(y|ist|ical)|iatr(y|ic|ist)|i[ct]ian|ility|ship)$/;

/** Surnames that are also common words in a workbook. */
const COMMON_SURNAMES = new Set(
  wordsIn(`april august best black blue brown close day early east fair fall free friday good grant gray green grey hall
  hill house june large light little long march mark may minor north page park power price read red short small south
  spring strong summer ward week west white winter young`),
);

/** The word as it stands, and without the ending of a plural. */
function formsOf(word: string): string[] {
  const lower = word.toLowerCase();
  return [lower, lower.replace(/s$/, ""), lower.replace(/sses$/, "ss").replace(/ies$/, "y")];
}

/** A word of the input sheets' names, headings or choices. It never counts as a name, even if an officer has it. */
export const isProductWord = (word: string): boolean =>
  PRODUCT_WORDS.has(word.toLowerCase()) || parseBand(word) !== undefined;

/** A word of personnel planning. It is never guessed to be a name. */
export const isWorkWord = (word: string): boolean =>
  PRODUCT_WORDS.has(`${word.toLowerCase()}s`) ||
  formsOf(word).some((form) => isProductWord(form) || WORK_WORDS.has(form) || NOUN_ENDING.test(form));

/** As an officer's surname, such a word counts only with a rank, a first name or the officer's own initial. */
export const isCommonWord = (word: string): boolean => isWorkWord(word) || COMMON_SURNAMES.has(word.toLowerCase());

/** A text with a digit could be an ID, whatever its words. */
const hasOnly = (text: string, isWanted: (word: string) => boolean): boolean =>
  !/\d/.test(text) && /\p{L}/u.test(text) && wordsIn(text).every(isWanted);

export const isProductText = (text: string): boolean =>
  SETTING_LABELS.has(wordOf(text)) || hasOnly(text, isProductWord);

export const isWorkText = (text: string): boolean => isProductText(text) || hasOnly(text, isWorkWord);
