import { listInWords } from '@/lib/units';
import type { AlarmReceiver } from '@/server/db/generated/client';
import type { AuditedChange } from '../../audit';

const FIELD_NAMES = [
  ['kind', 'kind'],
  ['url', 'address'],
  ['minSeverity', 'minimum severity'],
  ['secret', 'secret'],
] as const;

/** Nothing for a receiver that is sent again as it is. */
export function describeSave(before: AlarmReceiver | null, after: AlarmReceiver): AuditedChange[] {
  const entry = { target: after.name, after: withoutSecrets(after) };
  if (!before) return [{ ...entry, action: 'receiver.add', summary: 'Added the alarm receiver.' }];
  const changed = FIELD_NAMES.filter(([field]) => before[field] !== after[field]).map(([, name]) => name);
  if (changed.length === 0) return [];
  const summary = `Changed its ${listInWords(changed)}.`;
  return [{ ...entry, action: 'receiver.edit', summary, before: withoutSecrets(before) }];
}

export function describeRemoval(receiver: AlarmReceiver): AuditedChange {
  const summary = 'Removed the alarm receiver.';
  return { action: 'receiver.remove', target: receiver.name, summary, before: withoutSecrets(receiver) };
}

/** Many services put a key in a webhook's path or query, so only the host is recorded. */
function withoutSecrets({ kind, url, minSeverity, secret }: AlarmReceiver): object {
  return { kind, host: new URL(url).origin, minSeverity, hasSecret: secret !== null };
}
