import { maskImsi } from './imsi';

/** They hold an IMSI, or an id that its caller may have made from one. */
const SUBSCRIBER_FIELD = /^(ue|imsi|bearer|session|flow|sharingId)s?$/;
const CELL_FIELD = /^cells?$|Cell$/;
/** Made by this server, and sent back to it. */
const OPAQUE_FIELD = /^(next|departed)$|(Ref|Cursor)$/;

const DIGIT_RUN = /\d{6,}/g;
/** As people write them: "001 01 0000 000042". */
const GROUPED_IMSI = /(?<![\w.:-])\d(?:[ -]?\d){14}(?![\w:]|[.-]\d)/g;
const ENOUGH_DIGITS = /\d(?:[ -]?\d){5}/;
/** Times in milliseconds have 13. */
const SURELY_IMSI_LENGTH = 14;

export interface Directory {
  /** Of cells and policies. */
  names(): Promise<Iterable<string>>;
  /** Those of the numbers that are subscribers' IMSIs. */
  imsisAmong(numbers: string[]): Promise<string[]>;
}

/**
 * An answer, itself left alone, with every IMSI masked. Long numbers and bearer names are masked on sight. What could as well
 * be a rate, a time, a fraction or a cell's name is masked only if the answer or the directory shows it to be an IMSI.
 */
export async function maskImsis<Answer>(answer: Answer, directory: Directory): Promise<Answer> {
  const names = new Set<string>();
  const imsis = new Set<string>();
  const texts = new Set<string>();
  const masked = mapText(answer, '', (text, field) => {
    if (SUBSCRIBER_FIELD.test(field)) {
      if (field === 'ue') imsis.add(text);
      return text.replace(GROUPED_IMSI, maskGrouped).replace(DIGIT_RUN, maskImsi);
    }
    if (CELL_FIELD.test(field)) names.add(text);
    else if (!OPAQUE_FIELD.test(field)) texts.add(text);
    return text;
  });
  if (![...texts].some((text) => numbersIn(text).length > 0)) return masked as Answer;

  // Of thousands of names, only those with a number in them can matter.
  for (const name of await directory.names()) if (ENOUGH_DIGITS.test(name)) names.add(name);
  for (const name of names) texts.delete(name);
  const inNames = new Set([...names].flatMap(numbersIn));
  const shortImsis = [...imsis].filter((imsi) => imsi.length < SURELY_IMSI_LENGTH);
  const holdsShortImsi = (run: string): boolean => shortImsis.some((imsi) => run.includes(imsi));
  const doubtful = new Set<string>();
  const maskText = (text: string): string =>
    text
      .replace(GROUPED_IMSI, (grouped) =>
        /\D/.test(grouped) && !inNames.has(grouped) ? maskGrouped(grouped) : grouped,
      )
      .replace(DIGIT_RUN, (run: string, at: number, whole: string) => {
        if (imsis.has(run)) return maskImsi(run);
        if (!inNames.has(run) && (looksLikeImsi(run, at, whole) || holdsShortImsi(run))) return maskImsi(run);
        doubtful.add(run);
        return run;
      });

  // A first pass only finds what to ask about.
  for (const text of texts) maskText(text);
  if (doubtful.size > 0) for (const imsi of await directory.imsisAmong([...doubtful])) imsis.add(imsi);
  return mapText(masked, '', (text, field) =>
    texts.has(text) && !OPAQUE_FIELD.test(field) ? maskText(text) : text,
  ) as Answer;
}

function numbersIn(text: string): string[] {
  return [...(text.match(DIGIT_RUN) ?? []), ...(text.match(GROUPED_IMSI) ?? [])];
}

function maskGrouped(grouped: string): string {
  return maskImsi(grouped.replace(/\D/g, ''));
}

function looksLikeImsi(run: string, at: number, text: string): boolean {
  const before = text.slice(Math.max(0, at - 6), at);
  const after = text.slice(at + run.length, at + run.length + 4);
  if (/imsi\W{0,2}$/i.test(before) || /^\/\d{1,2}(?!\d)/.test(after)) return true;
  const isFraction = /(?<![\w.])\d{1,3}\.$/.test(before);
  return run.length >= SURELY_IMSI_LENGTH && !isFraction;
}

/** Changes each text that has enough digits to matter, keys too. The entries of a list belong to the list's field. */
function mapText(value: unknown, field: string, change: (text: string, field: string) => string): unknown {
  if (typeof value === 'string') return ENOUGH_DIGITS.test(value) ? change(value, field) : value;
  if (Array.isArray(value)) {
    const entries = value.map((entry) => mapText(entry, field, change));
    return entries.some((entry, index) => entry !== value[index]) ? entries : value;
  }
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  // Most objects hold nothing to mask, and answers hold thousands of them, so only those that change are copied.
  const fields = value as Record<string, unknown>;
  const keys = Object.keys(fields);
  let changed: [string, unknown][] | undefined;
  for (const [index, key] of keys.entries()) {
    const [newKey, entry] = [mapText(key, '', change) as string, mapText(fields[key], key, change)];
    if (!changed && (newKey !== key || entry !== fields[key]))
      changed = keys.slice(0, index).map((kept) => [kept, fields[kept]]);
    changed?.push([newKey, entry]);
  }
  return changed ? Object.fromEntries(changed) : value;
}
