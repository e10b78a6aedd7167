import { formatFullTime } from '@/components/live/time';
import { lookUp } from '@/lib/lookup';
import { spellRate } from '@/lib/parse-rate';

const TERMS: Partial<Record<string, string>> = {
  dl: 'downlink',
  ul: 'uplink',
  max: 'most',
  preemption: 'pre-emption',
  preempt: 'pre-empt',
  apns: 'APNs',
  qcis: 'QCIs',
  ...Object.fromEntries(
    ['am', 'apn', 'arp', 'gbr', 'id', 'qci', 'rlc', 'ue', 'um', 'url'].map((word) => [word, word.toUpperCase()]),
  ),
};

/** A field's name ends in its unit, which is shown with the value instead. */
const UNITS: [ending: RegExp, noun: string, spell: (value: number) => string][] = [
  [/Kbps$/, 'Rate', spellRate],
  [/Pct$/, 'Load', (value) => `${value}%`],
  [/Seconds$/, '', (value) => `${value} s`],
  [/Ms$/, '', (value) => `${value} ms`],
];
const TIME_FIELD = /^(at|until|since)$|(At|Until|Since)$/;
const CONSTANT = /^[A-Z]+(_[A-Z]+)+$/;
const CHOICE_FIELD = /^(role|mode|severity|kind)$|Severity$/;

/** "gbrDlKbps" and "NON_GBR" become "GBR downlink kbps" and "Non GBR". */
function nameInWords(name: string): string {
  const words = name
    .split(/_|(?<=[a-z])(?=[A-Z])/)
    .map((word) => lookUp(TERMS, word.toLowerCase()) ?? word.toLowerCase());
  return words
    .join(' ')
    .replace(/^./, (letter) => letter.toUpperCase())
    .replace(/^Non /, 'Non-');
}

export function fieldInWords(field: string): string {
  const unit = UNITS.find(([ending]) => ending.test(field));
  return nameInWords(unit ? field.replace(unit[0], unit[1]) : field);
}

/** Undefined for a value that is not there. */
export function valueInWords(field: string, value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map((entry) => valueInWords(field, entry)).join(', ') || undefined;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string')
    return CONSTANT.test(value) || CHOICE_FIELD.test(field) ? nameInWords(value) : value || undefined;
  if (typeof value !== 'number') return undefined;
  if (TIME_FIELD.test(field)) return formatFullTime(value);
  return UNITS.find(([ending]) => ending.test(field))?.[2](value) ?? String(value);
}

export function kindInWords(action: string): string {
  return nameInWords(action.replace(/\..*/, ''));
}
