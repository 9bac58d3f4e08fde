export { xlsxOutline, xlsxRecords } from "./outline.ts";
export { xlsxGrids } from "./read.ts";
export { xlsxWrite } from "./write.ts";
