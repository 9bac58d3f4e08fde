import { parseBlock } from "../support/excel/cells.js";
import { specialist } from "../support/engine.js";

export function edited(edits, tables = specialist()) {
  for (const [address, value] of Object.entries(edits)) {
    const { row, column } = parseBlock(address.split("!")[1]);
    (tables[address.split("!")[0]][row] ??= [])[column] = value;
  }
  return tables;
}
