// Finds references that Excel would offer to repair, which the schema does not see. It uses none of the product's code.
import { allIn, linksOf, tabsOf, treeOf } from "./graft.js";

const everyElement = (element) => [element, ...element.children.flatMap(everyElement)];
const FORMULA = /^(f|formula[12]?|calculatedColumnFormula|totalsRowFormula|definedName)$/;

function formulaFaults(formula, { sheets, names, hasPivots, hasLinks }) {
  const code = formula.replace(/"(?:[^"]|"")*"/g, '""').replace(/#[A-Z/\d]+[!?]?/g, "0");
  const onSheets = [...code.matchAll(/(?:'((?:[^']|'')+)'|([\w.]+))!/g)].map(([, quoted, bare]) =>
    (bare ?? quoted.replaceAll("''", "'")).toLowerCase(),
  );
  const words = code
    .replace(/('(?:[^']|'')+'|[\w.]+)!/g, "")
    .replace(/\[(?:[^[\]]|\[[^\]]*\])*\]/g, "")
    .replace(/\$/g, "")
    .replace(/\b[A-Z]{1,3}:[A-Z]{1,3}\b/g, "")
    .match(/(?<![\w.])[A-Za-z_][\w.]*(?![\w.(])/g);
  const unknown = (words ?? []).filter(
    (word) => !/^([A-Z]{1,3}\d+|TRUE|FALSE|_xlpm\..*)$/.test(word) && !names.includes(word.toLowerCase()),
  );
  const external = /(^|[^\w\]])\[\d+\]/.test(code);
  return [
    ...(external ? (hasLinks ? [] : ["another workbook"]) : onSheets.filter((sheet) => !sheets.includes(sheet))),
    ...(external ? [] : unknown),
    ...(/GETPIVOTDATA/.test(code) && !hasPivots ? ["a PivotTable"] : []),
  ];
}

export function danglingIn(parts) {
  const trees = Object.entries(parts).flatMap(([path, xml]) => (/\.xml$/.test(path) ? [[path, treeOf(xml)]] : []));
  const roots = (name) => trees.map(([, tree]) => tree).filter((tree) => tree.name === name);
  const [book] = roots("workbook");
  const tabs = tabsOf(parts);
  const sizeOf = (list) => roots("styleSheet")[0]?.children.find(({ name }) => name === list)?.children.length ?? 0;
  const known = {
    sheets: tabs.map(({ name }) => name.toLowerCase()),
    names: [...allIn(book, "definedName"), ...roots("table")].map(({ attributes }) =>
      (attributes.displayName ?? attributes.name).toLowerCase(),
    ),
    hasPivots: roots("pivotTableDefinition").length > 0,
    hasLinks: roots("externalLink").length > 0,
  };
  return trees.flatMap(([path, tree]) => {
    const links = parts[path.replace(/[^/]*$/, "_rels/$&.rels")] ?? "";
    const elements = everyElement(tree);
    const shared = elements.filter(({ name, attributes }) => name === "f" && attributes.ref && attributes.si);
    const faults = elements.flatMap(({ name, attributes, text, children }) => [
      ...(FORMULA.test(name) && children.length === 0 ? formulaFaults(text, known) : []),
      ...(name === "hyperlink" && attributes.location ? formulaFaults(attributes.location, known) : []),
      ...Object.entries(attributes).flatMap(([key, value]) => {
        if (/relationships\}/.test(key)) return value === "" || links.includes(`"${value}"`) ? [] : `link ${value}`;
        if (/dxfId$/i.test(key)) return Number(value) < sizeOf("dxfs") ? [] : `format ${value}`;
        if (name === "c" && key === "s") return Number(value) < Math.max(1, sizeOf("cellXfs")) ? [] : `style ${value}`;
        if (name === "c" && /^[cv]m$/.test(key)) return roots("metadata").length > 0 ? [] : "metadata";
        if (/^(localSheetId|activeTab|firstSheet)$/.test(key)) return Number(value) < tabs.length ? [] : `tab ${value}`;
        if (key === "si") return shared.some((each) => each.attributes.si === value) ? [] : `shared formula ${value}`;
        if (key === "connectionId") return roots("connections").length > 0 ? [] : "a connection";
        return [];
      }),
      ...(name === "customSheetView" && allIn(book, "customWorkbookView").length === 0 ? ["a custom view"] : []),
      ...(name === "pivotSource" && !known.hasPivots ? ["a PivotTable"] : []),
    ]);
    const missing = linksOf(parts, path).filter((link) => !(link.path in parts));
    return [...new Set([...faults, ...missing.map((link) => link.path)])].map((fault) => `${path} needs ${fault}`);
  });
}
