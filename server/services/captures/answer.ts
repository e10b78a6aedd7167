import { z } from 'zod';
import { componentsSchema } from '@/server/filters/schemas/filter';
import { packetInWords, printRules } from '@/server/filters';
import { changeInWords, UE_RULES, type CaptureReport, type UeReport } from '../schemas/capture-report';

const ueSchema = z.object({
  address: z.string(),
  foundBy: z.string(),
  foundBecause: z.string(),
  uplinkPackets: z.int(),
  downlinkPackets: z.int(),
  downlinkMatched: z.int().describe('By the filters as they stood when each packet came'),
  qfis: z.array(z.int()),
  rqiPackets: z.int(),
  filters: z.array(
    z.object({
      precedence: z.int(),
      ...componentsSchema.shape,
      id: z.int(),
      merged: z.boolean(),
      caught: z.int(),
      rule: z.string().optional().describe('As an IPFilterRule, where that can say it'),
    }),
  ),
  tft: z.array(z.string()).describe('The TS 24.008 operations that set the filters up, in hex'),
  changes: z.object({ added: z.int(), merged: z.int(), full: z.int(), expired: z.int() }),
  steps: z.array(
    z.object({
      frame: z.int(),
      atMs: z.number(),
      kind: z.enum(['added', 'merged', 'full', 'expired']),
      text: z.string(),
      slotsUsed: z.int(),
    }),
  ),
  missed: z.array(z.object({ flow: z.string(), packets: z.int(), firstFrame: z.int(), learntLater: z.boolean() })),
});

/** What both `headroom tft --json` and REST give. */
export const reportAnswerSchema = z.object({
  format: z.enum(['pcap', 'pcapng']),
  frames: z.int(),
  durationMs: z.number(),
  packets: z.int().describe('IP packets, repeats included'),
  tunnelled: z.int(),
  repeats: z.int().describe("UEs' packets that were left out, having been captured at another place already"),
  warnings: z.array(z.string()),
  ues: z.array(ueSchema),
});

export function reportAnswer({ warnings, ues, ...facts }: CaptureReport): z.output<typeof reportAnswerSchema> {
  return { ...facts, warnings: [...warnings], ues: ues.map(ueAnswer) };
}

function ueAnswer({ address, foundBy, slotsUsed, ...ue }: UeReport): z.output<typeof ueSchema> {
  return {
    address,
    foundBy,
    foundBecause: UE_RULES[foundBy],
    ...ue,
    qfis: [...ue.qfis],
    filters: ue.filters.map((filter) => {
      const { precedence, components, id, merged = false, caught } = filter;
      return { precedence, ...components, id, merged, caught, rule: printRules(filter)[0] };
    }),
    tft: [...ue.tft],
    steps: ue.steps.map(({ change, ...step }) => ({ ...step, kind: change.kind, text: changeInWords(change) })),
    missed: ue.missed.map(({ packet, ...missed }) => ({ flow: packetInWords(packet), ...missed })),
  };
}
