import { toCsv, type CsvValue } from '@/lib/csv';
import type { Policy } from '@/server/engine';
import { TABLES, type TableName } from './policy-fields';

/** Headed with the fields' names in the API, which never change. */
export function tableToCsv(policy: Policy, table: TableName): string {
  const columns = Object.entries(TABLES[table].codecs);
  const rows: readonly Record<string, unknown>[] = policy[table];
  return toCsv(
    columns.map(([field]) => field),
    rows.map((row) =>
      columns.map(([field, codec]): CsvValue => {
        const value = row[field];
        // Without its sign, an import would take so small a load for a fraction.
        if (typeof value === 'number') return field.endsWith('Pct') && value <= 1 ? `${value}%` : value;
        return typeof value === 'boolean' ? value : codec.spell(value);
      }),
    ),
  );
}
