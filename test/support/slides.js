// Reads a PowerPoint file, with none of the product's code. Sizes are in points.
import { allIn, linkOf, linksOf, treeOf } from "./graft.js";
import { unpacked } from "./package.js";

const points = (emus) => Number(emus) / 12_700;
const paragraphsIn = (element) =>
  allIn(element, "p").map((each) =>
    allIn(each, "t")
      .map(({ text }) => text)
      .join(""),
  );

function boxOf(shape) {
  const [frame] = allIn(shape, "xfrm");
  if (!frame) return undefined;
  const [{ x, y }, { cx, cy }] = frame.children.map(({ attributes }) => attributes);
  return { left: points(x), top: points(y), right: points(x) + points(cx), bottom: points(y) + points(cy) };
}

const placeholderOf = (shape) => allIn(shape, "ph").map(({ attributes }) => attributes.type ?? "body")[0];

function cellsOf(shape, { left, top }) {
  const edges = (start, lengths) => lengths.reduce((all, length) => [...all, all.at(-1) + points(length)], [start]);
  const rows = allIn(shape, "tr");
  const xs = edges(
    left,
    allIn(shape, "gridCol").map(({ attributes }) => attributes.w),
  );
  const ys = edges(
    top,
    rows.map(({ attributes }) => attributes.h),
  );
  return rows.map((cells, row) =>
    allIn(cells, "tc").map((cell, column) => ({
      text: paragraphsIn(cell).join(" "),
      box: { left: xs[column], right: xs[column + 1], top: ys[row], bottom: ys[row + 1] },
    })),
  );
}

export function slidesIn(bytes) {
  const parts = unpacked(bytes);
  const follow = (path, element) => linksOf(parts, path).find(({ id }) => id === linkOf(element)).path;
  const linked = (path, type) => linksOf(parts, path).find((link) => link.type === type)?.path;
  const shapesOn = (path) => allIn(treeOf(parts[path]), "spTree")[0].children.slice(2);
  const root = "ppt/presentation.xml";
  const list = allIn(treeOf(parts[root]), "sldIdLst")[0].children;
  return list.map((entry) => {
    const path = follow(root, entry);
    const layout = linked(path, "slideLayout");
    const inherited = [layout, linked(layout, "slideMaster")].flatMap(shapesOn);
    const shapes = shapesOn(path).map((shape) => {
      const { name, descr } = allIn(shape, "cNvPr")[0].attributes;
      const placeholder = placeholderOf(shape);
      const box = [shape, ...inherited.filter((each) => placeholderOf(each) === placeholder)].map(boxOf).find(Boolean);
      const chart = allIn(shape, "chart").map((each) => treeOf(parts[follow(path, each)]))[0];
      const rows = cellsOf(shape, box);
      return { name, descr, placeholder, box, chart, rows, text: rows.length > 0 ? "" : paragraphsIn(shape).join(" ") };
    });
    const notes = linked(path, "notesSlide");
    return { xml: parts[path], shapes, notes: notes ? paragraphsIn(treeOf(parts[notes])) : [] };
  });
}
