import { loadSolver } from "./highs.ts";
import type { Name, Program, Sum } from "./program.ts";
import { modelData } from "./session.ts";

export type ModelFormat = "lp" | "mps";

/** CBC reads names of up to 100 characters, and a name contains at most two words that the user typed. */
const LONGEST_WORD = 24;

/** Turns names into identifiers that both formats accept. Different words always get different forms. */
class Identifiers {
  readonly forms = new Map<string, string>();
  private readonly taken = new Set<string>();

  identifier = (name: Name): string => name.map((word) => this.formOf(String(word))).join("_");

  private formOf(word: string): string {
    if (/^[A-Za-z0-9]+$/.test(word) && word.length <= LONGEST_WORD) return word;
    let form = this.forms.get(word);
    if (form === undefined) {
      // Only changed words contain a dot, so they cannot collide with unchanged ones.
      const stem = `${word.replace(/[^A-Za-z0-9]+/g, ".").slice(0, LONGEST_WORD)}.`;
      form = stem;
      for (let copy = 2; this.taken.has(form); copy++) form = `${stem}${copy}`;
      this.forms.set(word, form);
      this.taken.add(form);
    }
    return form;
  }
}

const SECTIONS: Readonly<Record<string, string>> = {
  min: "Minimize",
  st: "Subject To",
  bounds: "Bounds",
  gen: "Generals",
  end: "End",
};

/**
 * Rewrites HiGHS's LP text for CBC, which takes the short section names for variables and so loses integrality. CBC
 * also needs at least one term in every constraint.
 */
function portableLp(lp: string, anyColumn: string): string {
  return lp
    .replace(/^(bin|gen|semi)\n(?=\S)/gm, "")
    .replace(/^(min|st|bounds|gen|end)$/gm, (section) => SECTIONS[section])
    .replace(/: +(?=[<>]?=)/g, `: 0 ${anyColumn} `);
}

/** The program as LP or MPS text. A comment at the top gives the exact text of each word that had to be changed. */
export async function exportProgram(program: Program, objective: Sum, format: ModelFormat): Promise<string> {
  const highs = await loadSolver();
  const identifiers = new Identifiers();
  const { integer, continuous } = highs.constants.variableType;
  const data = {
    ...modelData(program, objective),
    modelName: "ObjectiveForce",
    colNames: program.columns.map(({ name }) => identifiers.identifier(name)),
    rowNames: program.rows.map(({ name }) => identifiers.identifier(name)),
    ...(program.integers.length > 0 && {
      integrality: program.columns.map((column) => (column.integer ? integer : continuous)),
    }),
  };
  const text = highs.withModel(data, (model) => {
    model.options.set({ output_flag: false });
    return format === "lp"
      ? portableLp(model.exportModel("lp"), data.colNames[0])
      : new TextDecoder().decode(model.exportModel("mps"));
  });
  const comment = format === "lp" ? "\\" : "*";
  const legend = [...identifiers.forms].map(
    ([word, form]) => `${comment} ${form} stands for ${JSON.stringify(word)}\n`,
  );
  return legend.join("") + text;
}
