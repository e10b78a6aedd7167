const KBPS_PER_UNIT: Record<string, number> = { '': 0.001, k: 1, m: 1_000, g: 1_000_000, t: 1_000_000_000 };
const RATE = /^([\d.,]+)(?:([kmgt])|([kmgt]?)(bps|b\/s|bits?\/s|bit))?$/i;

export type ParsedRate = { kbps: number; error?: undefined } | { kbps?: undefined; error: string };

/** Reads a rate as people type it: "128", "128.000000 Kbps", "2 Mbps", "1,5 Mbit/s". A bare number is kbit/s. */
export function parseRate(text: string): ParsedRate {
  const [, digits = '', barePrefix, prefix, unit] = RATE.exec(text.replace(/\s/g, '')) ?? [];
  const amount = readNumber(digits);
  if (amount === undefined) return { error: 'must be a rate, such as 128 kbit/s or 2 Mbit/s' };
  if (unit && /^B(ps|\/s)$/.test(unit)) return { error: 'must be in bits a second: a capital B means bytes' };

  const kbps = amount * (KBPS_PER_UNIT[(barePrefix ?? prefix ?? 'k').toLowerCase()] ?? NaN);
  if (Math.abs(kbps - Math.round(kbps)) > 1e-6) return { error: 'must be a whole number of kbit/s' };
  return { kbps: Math.round(kbps) };
}

/** Commas that group by three are thousands; any other single comma is a decimal one. */
function readNumber(digits: string): number | undefined {
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) return Number(digits.replaceAll(',', ''));
  return /^(\d+([.,]\d*)?|[.,]\d+)$/.test(digits) ? Number(digits.replace(',', '.')) : undefined;
}

/** For an input field: unlike a displayed rate it is never rounded, so saving it untouched changes nothing. */
export function spellRate(kbps: number): string {
  return kbps >= 1_000 ? `${kbps / 1_000} Mbit/s` : `${kbps} kbit/s`;
}
