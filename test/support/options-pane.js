// What a user does on the Options tab.

/** Fills in the builder. `fields` is keyed by label, and a choice is given by its value. */
export async function buildOption({ page, tab, press }, kind, fields, button = "Save and compare") {
  await tab("Options");
  await press("Add an option");
  await page.getByLabel("What to do").selectOption(kind);
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByLabel(label, { exact: true });
    if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption({ value });
    else await field.fill(value);
  }
  if (button) await press(button);
}

/** The rows of What-ifs, each with the cells that are filled in, by heading. */
export function savedOptions(host) {
  const rows = host.sheet("What-ifs").values();
  const top = rows.findIndex(([first]) => first === "Name");
  return rows
    .slice(top + 1)
    .map((row) => row.flatMap((value, at) => ((value ?? "") === "" ? [] : [[rows[top][at], value]])))
    .filter((cells) => cells.length > 0)
    .map(Object.fromEntries);
}
