import { formatCount, formatPct, plural } from '@/lib/units';
import type { ImportAnswer } from '@/server/api/rest/imports';
import { describeMapping, printable } from '@/server/services/schemas/imports';
import type { SkippedRows } from '@/server/services/schemas/mapping';

interface Found extends Pick<
  ImportAnswer,
  'name' | 'cells' | 'samples' | 'skipped' | 'maxDlPct' | 'from' | 'to' | 'mapping'
> {
  readonly notes: readonly string[];
  readonly skippedRows: readonly Omit<SkippedRows, 'reason'>[];
}

export function describeReading({
  name,
  cells,
  samples,
  skipped,
  maxDlPct,
  from,
  to,
  mapping,
  notes,
  skippedRows,
}: Found): string[] {
  const minute = (time: string): string => time.slice(0, 16).replace('T', ' ');
  const facts = describeMapping(mapping);
  if (from && to) facts.push(['Period', `${minute(from)} to ${minute(to)} UTC`]);
  if (maxDlPct > 0) facts.push(['Downlink peak', formatPct(maxDlPct)]);
  const width = Math.max(...facts.map(([label]) => label.length)) + 2;
  const reasons = skippedRows.map(({ count, label, examples: [first] }) => {
    return `  ${formatCount(count).padStart(7)}  ${label}${first ? ` (first at row ${first.row})` : ''}`;
  });
  return [
    `${name}: ${plural(cells, 'cell')}, ${plural(samples, 'sample')}, ${plural(skipped, 'row')} skipped`,
    '',
    ...facts.map(([label, text]) => `  ${label.padEnd(width)}${text}`),
    ...(reasons.length > 0 ? ['', 'Skipped', ...reasons] : []),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ].map(printable);
}

export function describeImport(answer: ImportAnswer, serverUrl: string): string[] {
  const { id, message, newCells, savedFrom } = answer;
  return [
    ...describeReading(answer),
    '',
    ...(savedFrom ? [`It was read with the mapping saved from ${savedFrom}.`] : []),
    `${message ?? ''}${newCells > 0 ? ` ${plural(newCells, 'cell is', 'cells are')} new, and observing.` : ''}`,
    `See it at ${serverUrl}/sources/files/${id}`,
  ];
}
