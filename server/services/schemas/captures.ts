import { z } from 'zod';
import { listInWords } from '@/lib/units';
import { readAddress } from '@/server/filters/schemas/address';
import { MAX_FILTERS_PER_TFT } from '@/server/filters/schemas/filter';
import {
  DEFAULT_LEARNING,
  LEARNABLE_COMPONENTS,
  learningSettingsSchema,
  type LearningSettings,
} from '@/server/filters/schemas/learning';

export const MOST_UES = 1_000;
export const SAMPLE_CAPTURE = 'busy-phone.pcapng';

export interface CaptureSettings {
  /** With none, they are found. */
  readonly ues: readonly string[];
  readonly learning: LearningSettings;
  /** Counts a packet at each place where it was captured. */
  readonly countRepeats: boolean;
}

export const captureIdSchema = z.guid();

function listOf(isSound: (entry: string) => boolean, what: string): z.ZodType<string[], string> {
  return z.string().transform((text, check) => {
    const entries = [...new Set(text.split(/[\s,;]+/).filter(Boolean))];
    const unsound = entries.find((entry) => !isSound(entry));
    if (unsound !== undefined) check.addIssue(`${JSON.stringify(unsound)} is not ${what}`);
    return entries;
  });
}

const wholeNumber = z
  .string()
  .trim()
  .regex(/^\d{1,15}$/, 'must be a whole number')
  .transform(Number);
const { slots, idleSeconds, components } = learningSettingsSchema.shape;

/** The settings as text, which is how a command line, an upload's query and a form all give them. */
export const captureQuerySchema = z.strictObject({
  ue: listOf((entry) => readAddress(entry) !== undefined, 'an IPv4 or IPv6 address')
    .refine((ues) => ues.length <= MOST_UES, `must name at most ${MOST_UES} addresses`)
    .optional()
    .describe("The UEs' addresses, with commas between them. Left out, they are found"),
  maxFilters: wholeNumber.pipe(slots.unwrap()).optional().describe(`The slots of a TFT: 1 to ${MAX_FILTERS_PER_TFT}`),
  components: listOf(
    (entry) => LEARNABLE_COMPONENTS.some((name) => name === entry),
    `one of ${listInWords(LEARNABLE_COMPONENTS, 'or')}`,
  )
    .pipe(components.unwrap())
    .optional()
    .describe(`What a filter is learnt from, with commas between: ${LEARNABLE_COMPONENTS.join(', ')}`),
  idleSeconds: wholeNumber.pipe(idleSeconds.unwrap()).optional().describe('How long an unused filter is kept'),
  protocolOnly: z.stringbool().optional().describe('Allows a merge that keeps nothing but the protocol'),
  countRepeats: z.stringbool().optional().describe('Counts a packet at each place where it was captured'),
});
export type CaptureQuery = z.input<typeof captureQuerySchema>;

export function settingsOf(query: z.output<typeof captureQuerySchema>): CaptureSettings {
  return {
    ues: query.ue ?? [],
    learning: {
      components: query.components ?? DEFAULT_LEARNING.components,
      slots: query.maxFilters ?? DEFAULT_LEARNING.slots,
      protocolOnly: query.protocolOnly ?? DEFAULT_LEARNING.protocolOnly,
      idleSeconds: query.idleSeconds ?? DEFAULT_LEARNING.idleSeconds,
    },
    countRepeats: query.countRepeats ?? false,
  };
}
