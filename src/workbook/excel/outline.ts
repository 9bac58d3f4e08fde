import { FORMAT_NAME, OWNER_NAME, type Outline } from "../workbook.ts";
import { BLOCK_PROPERTIES, blockOf } from "./ranges.ts";

export async function readOutline(context: Excel.RequestContext): Promise<Outline> {
  const { worksheets, names, protection } = context.workbook;
  worksheets.load("items/name,items/visibility");
  names.load("items/name,items/formula");
  protection.load("protected");
  await context.sync();

  const sheets = worksheets.items.map((sheet) => ({
    name: sheet.name,
    hidden: sheet.visibility !== Excel.SheetVisibility.visible,
    owner: sheet.names.getItemOrNullObject(OWNER_NAME).load("formula"),
    used: sheet.getUsedRangeOrNullObject(true).load("rowCount"),
    tables: sheet.tables.load("items/name"),
    lock: sheet.protection.load("protected"),
  }));
  const ranges = names.items
    .filter(({ name }) => /^OFM_/i.test(name) && name !== FORMAT_NAME)
    .map((item) => ({ name: item.name, range: item.getRangeOrNullObject().load([...BLOCK_PROPERTIES, "address"]) }));
  await context.sync();

  const tableRanges = sheets.map(({ tables }) => tables.items.map((table) => table.getRange().load(BLOCK_PROPERTIES)));
  if (tableRanges.flat().length > 0) await context.sync();

  const numberIn = ({ formula }: Excel.NamedItem) => Number(String(formula).replace("=", ""));
  const sheetIn = (address: string) =>
    address
      .replace(/![^!]*$/, "")
      .replace(/^'|'$/g, "")
      .replaceAll("''", "'");
  const version = names.items.find(({ name }) => name === FORMAT_NAME);
  return {
    sheets: sheets.map(({ name, hidden, owner, used, lock }, index) => ({
      name,
      hidden,
      ours: !owner.isNullObject,
      format: owner.isNullObject ? undefined : numberIn(owner),
      protected: lock.protected,
      blank: used.isNullObject,
      tables: tableRanges[index].map(blockOf),
    })),
    names: ranges.map(({ name, range }) => ({
      name,
      area: range.isNullObject ? undefined : { ...blockOf(range), sheet: sheetIn(range.address) },
    })),
    formatVersion: version && numberIn(version),
    structureProtected: protection.protected,
  };
}
