import type { DecisionItem } from '@/components/decisions/outcome';
import { client } from '@/components/live/api';
import { downloadText } from '@/components/ui/download';
import { CSV_TYPE, toCsv, type CsvValue } from '@/lib/csv';

const DECISIONS_PER_CALL = 1_000;

const COLUMNS: Record<string, (decision: DecisionItem) => CsvValue> = {
  at: ({ at }) => new Date(at).toISOString(),
  cell: ({ cell }) => cell,
  kind: ({ kind }) => kind,
  cause: ({ facts }) => facts.cause,
  service: ({ subject }) => subject.service,
  ue: ({ subject }) => subject.ue,
  qci: ({ subject }) => subject.qci,
  arp: ({ subject }) => subject.arp.level,
  critical: ({ subject }) => subject.critical,
  dlKbps: ({ subject }) => subject.dlKbps,
  ulKbps: ({ subject }) => subject.ulKbps,
  policy: ({ policy }) => policy.name,
  policyVersion: ({ policy }) => policy.version,
  explanation: ({ explanation }) => explanation,
};

/** CSV has a row for each decision. JSON has the same rows, with the alarm and its timeline. */
export async function exportAlarm(id: number, format: 'csv' | 'json'): Promise<void> {
  const record = await client.alarms.record.query({ id });
  const { cell, simulated } = record.alarm;
  const name = `${simulated ? 'simulated-' : ''}alarm-${id}${cell === null ? '' : `-${cell}`}.${format}`;
  const columns = Object.entries(COLUMNS);
  const all = await allDecisions(id);
  if (format === 'csv') {
    const rows = all.map((decision) => columns.map(([, read]) => read(decision)));
    downloadText(name, toCsv(Object.keys(COLUMNS), rows), CSV_TYPE);
    return;
  }
  const decisions = all.map((decision) => Object.fromEntries(columns.map(([key, read]) => [key, read(decision)])));
  downloadText(name, `${JSON.stringify({ ...record, decisions }, null, 2)}\n`, 'application/json');
}

async function allDecisions(id: number): Promise<DecisionItem[]> {
  const decisions: DecisionItem[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.alarms.decisions.query({ id, order: 'oldest', cursor, limit: DECISIONS_PER_CALL });
    decisions.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return decisions;
}
