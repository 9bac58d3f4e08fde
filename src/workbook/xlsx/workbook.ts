import type { StoredRecord } from "../records.ts";
import type { Change, Grid, Outline, ReadRequest, Workbook } from "../workbook.ts";
import { xlsxOutline, xlsxRecords } from "./outline.ts";
import { xlsxGrids } from "./read.ts";
import { xlsxWrite } from "./write.ts";

/** Runs a step of reading or writing, here or in a worker. */
type Run = <Input, Output>(task: (input: Input) => Output | Promise<Output>, input: Input) => Promise<Output>;

/** An .xlsx or .xlsm file in memory. A write replaces its bytes whole, or not at all. */
export class XlsxWorkbook implements Workbook {
  /** Without `bytes`, the workbook is new and has no sheets yet. */
  constructor(
    public bytes?: Uint8Array,
    private readonly run: Run = async (task, input) => task(input),
  ) {}

  async outline(): Promise<Outline> {
    return this.bytes ? this.run(xlsxOutline, this.bytes) : { sheets: [], names: [], structureProtected: false };
  }

  async read(requests: readonly ReadRequest[]): Promise<Grid[]> {
    return this.bytes && requests.length > 0 ? this.run(xlsxGrids, { bytes: this.bytes, requests }) : [];
  }

  async records(): Promise<StoredRecord[]> {
    return this.bytes ? this.run(xlsxRecords, this.bytes) : [];
  }

  async write(change: Change): Promise<void> {
    this.bytes = await this.run(xlsxWrite, { bytes: this.bytes, change });
  }
}
