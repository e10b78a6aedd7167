import { z } from 'zod';
import { InputError } from '@/lib/input-error';

export const METRIC_KEYS = ['controlPct', 'cpuPct', 'users', 'bearers', 'lossPct', 'delayMs'] as const;
export type MetricKey = (typeof METRIC_KEYS)[number];

/** `count` is divided by a total, where there is one. */
export const UNITS = ['percent', 'share', 'permille', 'count'] as const;
export type Unit = (typeof UNITS)[number];

export const UNIT_LABELS: Record<Unit, string> = {
  percent: 'Percent, 0 to 100',
  share: 'Share, 0 to 1',
  permille: 'Tenths of a percent, 0 to 1,000',
  count: 'Count, out of a total',
};

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DATE_ORDER_LABELS: Record<DateOrder, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

export const REPEAT_RULES = ['highest', 'mean', 'first', 'last'] as const;
export type RepeatRule = (typeof REPEAT_RULES)[number];

function accepts(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

export function isTimeZone(timeZone: string): boolean {
  return /^[+-](0\d|1[0-4]):[0-5]\d$/.test(timeZone) || accepts(() => new Intl.DateTimeFormat('en', { timeZone }));
}

const columnSchema = z.string().min(1).max(300);

const quantitySchema = z
  .strictObject({
    /** Added up. An empty list leaves the quantity out. */
    columns: z.array(columnSchema).max(32),
    unit: z.enum(UNITS),
    /** What a count is divided by: a column, or one number for the whole file. */
    total: z.union([columnSchema, z.number().positive()]),
  })
  .partial();

/** How to read a file. Whatever is left out is worked out from the file, or asked. */
export const mappingSchema = z
  .strictObject({
    sheet: z.string().min(1).max(100),
    encoding: z.string().refine((label) => accepts(() => new TextDecoder(label)), 'must be an encoding, such as gbk'),
    decimal: z.enum(['.', ',']),
    /** A whole time, or the time of day that goes with `date` or `day`. */
    time: columnSchema,
    date: columnSchema,
    /** The day of times that have none. */
    day: z.iso.date('must be a date, such as 2026-03-10'),
    /** Whether such times move on to the next day when they pass midnight. */
    overnight: z.boolean(),
    dateOrder: z.enum(DATE_ORDERS),
    /** Of times that state no offset. */
    timeZone: z.string().refine(isTimeZone, 'must be a time zone, such as Europe/Madrid, UTC or +05:30'),
    /** Joined with "/". With none, the file is one cell: `cellName`, or else the file's name. */
    cell: z.array(columnSchema).max(6),
    cellName: z.string().trim().min(1).max(128),
    dl: quantitySchema,
    ul: quantitySchema,
    metrics: z.partialRecord(z.enum(METRIC_KEYS), quantitySchema),
    /** Which load counts where rows disagree about one cell at one time. */
    repeats: z.enum(REPEAT_RULES),
  })
  .partial();

export type Mapping = z.infer<typeof mappingSchema>;
export type Quantity = z.infer<typeof quantitySchema>;

/** Applies a choice, or a person's correction. A quantity is replaced whole. */
export function patchMapping(mapping: Mapping, patch: Mapping): Mapping {
  const metrics = patch.metrics && { metrics: { ...mapping.metrics, ...patch.metrics } };
  return { ...mapping, ...patch, ...metrics };
}

/** What is worth saving for the next file with these columns: all but this file's day. */
export function reusableMapping(mapping: Mapping): Mapping {
  const own = ['day', 'overnight'];
  return Object.fromEntries(Object.entries(mapping).filter(([field]) => !own.includes(field)));
}

export interface Choice {
  readonly label: string;
  /** For `patchMapping`. */
  readonly patch: Mapping;
}

export interface Question {
  readonly field: keyof Mapping;
  /** Whole sentences that say what cannot be known, and why. */
  readonly cause: string;
  /** Empty where the answer must be typed, as a day must. */
  readonly choices: readonly Choice[];
  /** Such as `--date-order dmy|mdy`. */
  readonly flag: string;
}

export const SKIP_REASONS = {
  gap: 'No load was measured',
  zeroTotal: 'No PRBs were available',
  suspect: 'Marked as suspect',
  summary: 'A total, a remark or a repeated header',
  repeat: 'Repeats a cell and time',
  badTime: 'The time cannot be read',
  badNumber: 'The load is not a number',
  outOfRange: 'The load is out of range',
  noCell: 'No cell is named',
  ragged: 'The fields do not line up with the header',
} as const;
export type SkipReason = keyof typeof SKIP_REASONS;

export interface SkippedRows {
  readonly reason: SkipReason;
  readonly label: string;
  readonly count: number;
  /** The first few. `row` is a line of a text file or a row of a sheet. */
  readonly examples: readonly { readonly row: number; readonly text: string }[];
}

/** The mean and the highest load of all cells, from `at` to the next point. */
export interface SeriesPoint {
  readonly at: number;
  readonly dlPct: number | null;
  readonly ulPct: number | null;
  readonly maxDlPct: number | null;
  readonly maxUlPct: number | null;
}

export type FileFormat = 'csv' | 'tsv' | 'xlsx' | 'pm-xml';

/** What was understood of a file. While there are questions, the figures are provisional, or empty. */
export interface Survey {
  readonly format: FileFormat;
  readonly gzipped: boolean;
  readonly sheets: readonly string[];
  readonly columns: readonly { readonly name: string; readonly examples: readonly string[] }[];
  /** The same for every file with these columns. */
  readonly fingerprint: string;
  /** What was given, completed with what was worked out. It holds no answer to an open question. */
  readonly mapping: Mapping;
  /** The file can be read once there are none. */
  readonly questions: readonly Question[];
  /** What was assumed, in sentences. */
  readonly notes: readonly string[];
  /** The names of the cells that have a sample, sorted. */
  readonly cells: readonly string[];
  readonly from: number | null;
  readonly to: number | null;
  /** The commonest step between a cell's samples. */
  readonly periodSeconds: number | null;
  /** `samples` + `skipped`. */
  readonly rows: number;
  readonly samples: number;
  readonly skipped: number;
  readonly skippedRows: readonly SkippedRows[];
  readonly maxDlPct: number | null;
  readonly maxUlPct: number | null;
  /** At most 240 points. */
  readonly series: readonly SeriesPoint[];
}

/** What `headroom import --json` prints. */
export function totalsOf(survey: Survey): { cells: number; samples: number; skipped: number; maxDlPct: number } {
  const { cells, samples, skipped, maxDlPct } = survey;
  return { cells: cells.length, samples, skipped, maxDlPct: maxDlPct ?? 0 };
}

/** Nobody can be asked on the command line, so each question becomes its cause and the flag that settles it. */
export function refuseQuestions({ questions }: Pick<Survey, 'questions'>, file: string): void {
  if (questions.length === 0) return;
  const lines = questions.map(({ cause, flag }) => `${cause} Settle it with ${flag}`);
  throw new InputError(`${file}: ${lines.join('\n  ')}`);
}
