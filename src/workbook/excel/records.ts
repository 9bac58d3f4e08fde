import { RECORD_NAMESPACE, recordIn, recordXml, supersededBy, type StoredRecord } from "../records.ts";

async function recordParts(context: Excel.RequestContext) {
  const parts = context.workbook.customXmlParts.getByNamespace(RECORD_NAMESPACE).load("items/id");
  await context.sync();
  const texts = parts.items.map((part) => part.getXml());
  if (texts.length > 0) await context.sync();
  return parts.items.map((part, index) => ({ part, record: recordIn(texts[index].value) }));
}

export async function readRecords(context: Excel.RequestContext): Promise<StoredRecord[]> {
  return (await recordParts(context)).flatMap(({ record }) => record ?? []);
}

export async function writeRecords(context: Excel.RequestContext, records: readonly StoredRecord[]): Promise<void> {
  const worksheets = context.workbook.worksheets.load("items/name");
  const old = await recordParts(context);
  const isSuperseded = supersededBy(
    records,
    worksheets.items.map(({ name }) => name),
  );
  for (const { part, record } of old) if (!record || isSuperseded(record)) part.delete();
  for (const record of records) context.workbook.customXmlParts.add(recordXml(record));
  await context.sync();
}
