import type { Book } from "../book.ts";
import type { Formulas } from "./formulas.ts";
import type { Omissions, Screen } from "./screen.ts";

/** What every step of making a copy works with. */
export interface Copying {
  readonly from: Book;
  readonly to: Book;
  readonly screen: Screen;
  readonly formulas: Formulas;
  readonly omissions: Omissions;
}
