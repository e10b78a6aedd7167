const wholeNumber = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const oneDecimal = new Intl.NumberFormat('en-US', { maximumFractionDigits: 1 });

export function formatCount(count: number): string {
  return wholeNumber.format(count);
}

/** "1 bearer", "1,200 bearers". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Rounds down, so that a load just short of a threshold never reads as having reached it. */
export function formatPct(pct: number): string {
  return `${oneDecimal.format(Math.floor(pct * 10 + 1e-6) / 10)}%`;
}

export function formatRate(kbps: number): string {
  if (kbps >= 1_000_000) return `${oneDecimal.format(kbps / 1_000_000)} Gbit/s`;
  if (kbps >= 1_000) return `${oneDecimal.format(kbps / 1_000)} Mbit/s`;
  return `${wholeNumber.format(kbps)} kbit/s`;
}

/** "a", "a and b", "a, b and c". */
export function listInWords(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1) ?? ''}`;
}
