/** Where a cell stands and what the network calls it, as people type these in a form or a file. */

export type Read<Value> = { value: Value; error?: undefined } | { value?: undefined; error: string };
export type Base = 'hex' | 'decimal';

const CELLS_PER_ENB = 256;
const ENB_IDS = 2 ** 20;
const NOT_AN_ECGI = 'must be an ECGI, such as 001-01-0019B01, or MCC-MNC-eNB-cell, such as 001-01-411-1';
const HEMISPHERES = { latitude: 'NS', longitude: 'EW' };
const DEGREES =
  /^([+-]?)(\d+(?:\.\d+)?(?:e-\d+)?)(?:°(?:(\d+(?:\.\d+)?)['′](?:(\d+(?:\.\d+)?)(?:"|″|''))?)?)?([NSEW]?)$/i;

/** "41.38", "41,38", "2.17 W" or "41°22′48″N". */
export function readDegrees(text: string, axis: keyof typeof HEMISPHERES): Read<number> {
  const match = DEGREES.exec(text.replace(/\s/g, '').replaceAll(',', '.').replace('−', '-'));
  const [, sign = '', degrees, minutes = 0, seconds = 0, letter = ''] = match ?? [];
  const side = letter ? HEMISPHERES[axis].indexOf(letter.toUpperCase()) : 0;
  if (!match || side < 0 || (sign && letter) || Math.max(Number(minutes), Number(seconds)) >= 60) {
    return { error: 'must be in degrees, such as 41.38' };
  }
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3_600;
  return { value: size > 0 && (sign === '-' || side === 1) ? -size : size };
}

/** The base that a cell identity shows by itself. In hexadecimal it has seven digits, so seven plain ones may be either. */
export function baseOf(identity: string): Base | undefined {
  if (/^0x|[a-f]|^0\d{6}$/i.test(identity)) return 'hex';
  return identity.length === 7 ? undefined : 'decimal';
}

/** MCC, MNC, and then the cell identity, or the eNB's id and the cell's. */
export function ecgiParts(text: string, base?: Base): string[] {
  const [first = '', ...rest] = text.trim().split(/\s*[-:./_\s]\s*/);
  if (rest.length > 0) return /^\d{5,6}$/.test(first) ? [first.slice(0, 3), first.slice(3), ...rest] : [first, ...rest];
  // Run together, only a hexadecimal identity shows where the MNC ends.
  const together = /^(\d{3})(\d{2,3})([\da-f]{7})$/i.exec(first);
  return together && (base === 'hex' || /[a-f]/i.test(first)) ? together.slice(1) : [];
}

export function readEcgi(text: string, base?: Base): Read<string> {
  return ecgiOf(ecgiParts(text, base), base);
}

export function ecgiOf([mcc = '', mnc = '', ...ids]: readonly string[], base?: Base): Read<string> {
  if (!/^\d{1,3}$/.test(mcc) || !/^\d{1,3}$/.test(mnc)) return { error: NOT_AN_ECGI };
  const { value, error } = ids.length === 2 ? joinIdentity(ids) : readIdentity(ids.join('-'), base);
  if (error !== undefined) return { error };
  const identity = value.toString(16).toUpperCase().padStart(7, '0');
  return { value: `${mcc.padStart(3, '0')}-${mnc.padStart(2, '0')}-${identity}` };
}

/** So that it reads back without doubt. */
export function spellEcgi(ecgi: string): string {
  const identity = ecgi.slice(-7);
  return baseOf(identity) ? ecgi : `${ecgi.slice(0, -7)}0x${identity}`;
}

function joinIdentity(ids: readonly string[]): Read<number> {
  const [enb = NaN, cell = NaN] = ids.map((id) => (/^(\d+|0x[\da-f]+)$/i.test(id) ? Number(id) : NaN));
  if (!(enb < ENB_IDS)) return { error: `must have an eNB id from 0 to ${ENB_IDS - 1}` };
  if (!(cell < CELLS_PER_ENB)) return { error: `must have a cell id from 0 to ${CELLS_PER_ENB - 1}` };
  return { value: enb * CELLS_PER_ENB + cell };
}

function readIdentity(text: string, given: Base | undefined): Read<number> {
  if (!/^(0x)?[\da-f]+$/i.test(text)) return { error: NOT_AN_ECGI };
  const base = /[a-fx]/i.test(text) ? 'hex' : (given ?? baseOf(text));
  if (!base) return { error: `may be decimal or hexadecimal: write its end as 0x${text}, or as 00${text} for decimal` };
  const value = parseInt(text, base === 'hex' ? 16 : 10);
  return value < ENB_IDS * CELLS_PER_ENB ? { value } : { error: 'must have a cell identity of at most 28 bits' };
}
