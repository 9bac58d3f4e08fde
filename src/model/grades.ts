export const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"] as const;
export type GradeName = (typeof GRADES)[number];

/** The first field grade. From here up, the number promoted is a decision. */
export const MAJ = 3;

/** A career's length in years of service, unless Continuation runs further. */
export const USUAL_YEARS = 30;
/** The longest career that the law allows (10 USC 637a). */
export const MAX_YEARS = 40;
/** The most years that a plan looks ahead. */
export const MAX_PLAN_YEARS = 30;

/** One grade or a group of grades, counted together. */
export type Band = GradeName | "Total" | "Company";
export const BANDS: readonly Band[] = ["Total", "Company", ...GRADES];

export const GOALS = ["Total", "COL", "LTC", "MAJ", "Company"] as const;
export type Goal = (typeof GOALS)[number];

export function gradesIn(band: Band): number[] {
  if (band === "Total") return [0, 1, 2, 3, 4, 5];
  if (band === "Company") return [0, 1, 2];
  return [GRADES.indexOf(band)];
}

/** The band as a word in a sentence: "PT's maximum total". */
export function bandWord(band: Band): string {
  return band === "Total" ? "total" : band === "Company" ? "company grade" : band;
}

export function sumOver(band: Band, byGrade: (grade: number) => number): number {
  return gradesIn(band).reduce((total, grade) => total + byGrade(grade), 0);
}
