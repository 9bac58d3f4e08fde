// Compares two packages, with none of the product's code.
import { posix } from "node:path";
import { SaxesParser } from "saxes";

/** A part as `{ name, attributes, text, children }`, with namespaces in place of prefixes. */
export function treeOf(latin1) {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ children: [] }];
  parser.on("opentag", ({ local, uri, attributes }) => {
    const own = Object.values(attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    const named = own.map((each) => [each.uri ? `{${each.uri}}${each.local}` : each.local, each.value]);
    const element = { name: local, uri, attributes: Object.fromEntries(named), text: "", children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("text", (text) => (open.at(-1).text += open.at(-1).name === "t" ? text : text.trim()));
  parser.on("closetag", () => open.pop());
  parser.write(Buffer.from(latin1, "latin1").toString()).close();
  return open[0].children[0];
}

export const allIn = (element, name) =>
  element.children.flatMap((child) => [...(child.name === name ? [child] : []), ...allIn(child, name)]);

export const linksOf = (parts, path) => {
  const list = parts[posix.join(posix.dirname(path), "_rels", `${posix.basename(path)}.rels`)];
  return (list ? treeOf(list).children : [])
    .filter(({ attributes }) => attributes.TargetMode !== "External")
    .map(({ attributes: { Id, Type, Target } }) => {
      const wanted = decodeURI(posix.resolve("/", posix.dirname(path), Target).slice(1)).toLowerCase();
      const found = Object.keys(parts).find((each) => decodeURI(each).toLowerCase() === wanted);
      return { id: Id, type: posix.basename(Type), path: found ?? wanted };
    });
};

const bookOf = (parts) => linksOf(parts, "").find(({ type }) => type === "officeDocument").path;

export const linkOf = ({ attributes }) => Object.entries(attributes).find(([key]) => key.endsWith("}id"))?.[1];

/** Each sheet's name and part, in the order of the tabs. */
export function tabsOf(parts) {
  const links = linksOf(parts, bookOf(parts));
  const sheets = treeOf(parts[bookOf(parts)]).children.find(({ name }) => name === "sheets");
  return sheets.children
    .filter(({ uri }) => uri === sheets.uri)
    .map((sheet) => ({ ...sheet.attributes, path: links.find(({ id }) => id === linkOf(sheet))?.path }));
}

/** Whether `now` has every attribute and every child that `old` had, in their order. */
function keeps(old, now) {
  const kept = ([key, value]) => ["count", "activeTab"].includes(key) || now.attributes[key] === value;
  if (old.name !== now.name || old.uri !== now.uri || !Object.entries(old.attributes).every(kept)) return false;
  let at = 0;
  const found = (child) => (at = now.children.findIndex((each, index) => index >= at && keeps(child, each)) + 1) > 0;
  return (old.text === now.text || old.attributes.name === "OFM_FormatVersion") && old.children.every(found);
}

function looseEnds(parts) {
  const reached = new Set([""]);
  for (const from of reached) for (const { path } of linksOf(parts, from)) reached.add(path);
  const owner = (path) => path.replace(/_rels\/(.*)\.rels$/, "$1");
  const types = treeOf(parts["[Content_Types].xml"]).children.map(({ attributes }) => attributes);
  const named = types.flatMap(({ PartName }) => (PartName ? decodeURI(PartName).slice(1).toLowerCase() : []));
  const files = Object.keys(parts).filter((path) => path !== "[Content_Types].xml" && !path.endsWith("/"));
  const twice = (list) => list.filter((each, index) => list.indexOf(each) < index);
  return [
    ...[...reached].filter((path) => path && !(path in parts)).map((path) => `${path} is missing`),
    ...files.filter((path) => !reached.has(owner(path))).map((path) => `${path} is an orphan`),
    ...named
      .filter((path) => !files.some((file) => decodeURI(file).toLowerCase() === path))
      .map((path) => `${path} is listed`),
    ...twice(named).map((path) => `${path} is listed twice`),
    ...[...reached].flatMap((from) =>
      twice(linksOf(parts, from).map(({ id }) => id)).map((id) => `${from} repeats ${id}`),
    ),
    ...twice(tabsOf(parts).map(({ sheetId }) => sheetId)).map((id) => `sheet ID ${id} is used twice`),
  ];
}

/** What adding results did to a workbook that had none, beyond adding to it. The right answer is an empty list. */
export function harmDone(before, after) {
  const book = bookOf(before);
  const styles = linksOf(before, book).find(({ type }) => type === "styles")?.path;
  const shared = ["[Content_Types].xml", book, book.replace(/[^/]*$/, "_rels/$&.rels"), styles];
  const unselected = (xml) => xml?.replace(/ tabSelected="\w+"/, "");
  const intact = (path) =>
    shared.includes(path)
      ? keeps(treeOf(before[path]), treeOf(after[path]))
      : unselected(before[path]) === unselected(after[path]);
  const inherited = looseEnds(before);
  const selected = tabsOf(after).filter(({ path }) => /tabSelected="(1|true)"/.test(after[path]));
  return [
    ...Object.keys(before).flatMap((path) => (intact(path) ? [] : `${path} changed`)),
    ...looseEnds(after).filter((fault) => !inherited.includes(fault)),
    ...(selected.length === 1 ? [] : [`${selected.length} tabs are selected`]),
  ];
}
