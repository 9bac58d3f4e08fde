import type { Element } from "../element.ts";
import { RESERVED } from "../styles.ts";
import { tag } from "../xml.ts";
import type { Copying } from "./copying.ts";
import { copied, copiedAsItIs, declaring, rebuilt, type Rules } from "./xml.ts";

const passingOver =
  (...locals: string[]) =>
  ({ local }: Element) =>
    locals.includes(local) ? "" : undefined;

/** Cells refer to these by index, so an entry that cannot be copied is replaced by a plain one. */
const PLAIN: Readonly<Record<string, string | undefined>> = {
  fonts: RESERVED.fonts[0],
  fills: RESERVED.fills[0],
  borders: RESERVED.borders[0],
  cellStyleXfs: RESERVED.cellStyleXfs[0],
  cellXfs: RESERVED.cellXfs[0],
  dxfs: "<dxf/>",
};

export function copyStyles({ from, to, screen, omissions }: Copying): void {
  const path = from.parts.partsOf(from.path, "styles").at(0);
  if (path === undefined) return;
  const rules: Rules = {
    screen,
    prefixes: new Map([[from.dialect.sheet, ""]]),
    special: passingOver("extLst"),
  };
  const entryOf = (entry: Element, list: string) => {
    const xml = copied(entry, rules);
    if (xml) return xml;
    omissions.add("cell styles");
    const numFmtId = Number(entry.attributes.numFmtId);
    return (
      PLAIN[list] ?? (list === "numFmts" && numFmtId < 1e4 ? tag("numFmt", { numFmtId, formatCode: "General" }) : "")
    );
  };
  const lists = from.parts
    .read(path)
    .children()
    .map((list) => {
      if (!/^(numFmts|cellStyles|tableStyles|colors)$/.test(list.local) && !PLAIN[list.local]) return "";
      const entries = list
        .children()
        .map((entry) => entryOf(entry, list.local))
        .filter(Boolean);
      const count = list.local === "colors" ? undefined : entries.length;
      return (
        entries.length > 0 &&
        (rebuilt(list, rules, entries.join(""), { count }) || tag(list.local, { count }, ...entries))
      );
    });
  to.attach(to.path, "styles", tag("styleSheet", declaring(rules), ...lists));
}

export function copyTheme({ from, to, screen, omissions }: Copying): void {
  const path = from.parts.partsOf(from.path, "theme").at(0);
  if (path === undefined) return;
  const rules: Rules = {
    screen,
    prefixes: new Map([[from.dialect.drawing, "a"]]),
    special: passingOver("extLst", "blip"),
  };
  const xml = copiedAsItIs(from.parts.read(path), rules, declaring(rules));
  if (xml) to.attach(to.path, "theme", xml);
  else omissions.add("the theme");
}
