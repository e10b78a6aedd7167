import type { z } from 'zod';
import type { Transaction } from './client';
import { toJson } from './json';

/** The schema's defaults stand in for whatever was never saved, or is newer than what was. */
export async function readSetting<Schema extends z.ZodObject>(
  db: Transaction,
  key: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  return schema.parse((await db.setting.findUnique({ where: { key } }))?.value ?? {});
}

export async function writeSetting(tx: Transaction, key: string, document: object): Promise<void> {
  const value = toJson(document);
  await tx.setting.upsert({ where: { key }, create: { key, value }, update: { value } });
}
