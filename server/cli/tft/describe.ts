import { formatCount, plural } from '@/lib/units';
import { filterInWords, packetInWords, partsOfMerge, printRules } from '@/server/filters';
import {
  caughtInWords,
  changeInWords,
  formatOffset,
  missInWords,
  totalTraffic,
  UE_RULES,
  unlistedMisses,
  unlistedSteps,
  type CaptureReport,
  type CaptureStep,
  type UeReport,
} from '@/server/services/schemas/capture-report';
import type { CaptureSettings } from '@/server/services/schemas/captures';

const OCTETS_PER_LINE = /(?:\w\w ?){1,24}/g;

export function describeCapture(file: string, report: CaptureReport, { learning }: CaptureSettings): string[] {
  const { format, frames, durationMs, packets, tunnelled, repeats, ues } = report;
  const inTunnels = tunnelled > 0 ? `, ${formatCount(tunnelled)} of them in GTP-U` : '';
  return [
    `${file}: ${format}, ${plural(frames, 'frame')} over ${formatOffset(durationMs)}`,
    `${plural(packets, 'IP packet')}${inTunnels}`,
    ...(repeats > 0 ? [`Left out ${plural(repeats, 'repeat')}: the same packet, captured at another place`] : []),
    ...ues.flatMap((ue) => ['', ...describeUe(ue, learning.slots)]),
    ...(ues.length > 1 ? ['', `All ${plural(ues.length, 'UE')}`, `  ${caughtInWords(totalTraffic(ues))}`] : []),
  ];
}

function describeUe(ue: UeReport, slots: number): string[] {
  const { address, foundBy, uplinkPackets, downlinkPackets, qfis, filters, tft } = ue;
  const labels = qfis.length > 0 ? `, QFI ${qfis.join(', ')}` : '';
  return [
    foundBy === 'given' ? `UE ${address}` : `UE ${address}, because ${UE_RULES[foundBy]}`,
    `  ${plural(uplinkPackets, 'packet')} up, ${formatCount(downlinkPackets)} down${labels}`,
    ...section('Learning', describeSteps(ue, slots)),
    ...section(`Final TFT, ${filters.length} of ${plural(slots, 'slot')}`, describeFilters(ue)),
    ...section(
      'As TS 24.008 octets',
      tft.flatMap((operation) => operation.match(OCTETS_PER_LINE) ?? []),
    ),
    '',
    `  ${caughtInWords(ue)}`,
    ...describeMisses(ue).map((line) => `    ${line}`),
  ];
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', `  ${title}`, ...lines.map((line) => `    ${line}`.trimEnd())] : [];
}

function describeSteps(ue: UeReport, slots: number): string[] {
  const row = (time: string, frame: string, used: string, text: string): string =>
    `${time.padStart(10)}${frame.padStart(9)}${used.padStart(7)}  ${text}`;
  const rowsOf = ({ atMs, frame, slotsUsed, change }: CaptureStep): string[] => [
    row(formatOffset(atMs), String(frame), `${slotsUsed}/${slots}`, changeInWords(change)),
    ...(change.kind === 'merged' ? partsOfMerge(change) : []).map(([role, text]) =>
      row('', '', '', `  ${role.toLowerCase()} ${text}`),
    ),
  ];
  if (ue.steps.length === 0) return [];
  const unlisted = unlistedSteps(ue);
  return [
    row('Time', 'Frame', 'Slots', ''),
    ...ue.steps.flatMap(rowsOf),
    ...(unlisted > 0 ? [`and ${plural(unlisted, 'more step')}`] : []),
  ];
}

function describeFilters({ filters }: UeReport): string[] {
  if (filters.length === 0) return [];
  const row = (precedence: string, caught: string, text: string): string =>
    `${precedence.padStart(10)}${caught.padStart(9)}  ${text}`;
  return [
    row('Precedence', 'Caught', ''),
    ...filters.map((filter) => {
      const text = printRules(filter)[0] ?? filterInWords(filter.components);
      return row(String(filter.precedence), formatCount(filter.caught), filter.merged ? `${text}  (merged)` : text);
    }),
  ];
}

function describeMisses(ue: UeReport): string[] {
  const unlisted = unlistedMisses(ue);
  return [
    ...ue.missed.map(
      (flow) => `Missed ${formatCount(flow.packets)} of ${packetInWords(flow.packet)}: ${missInWords(flow)}`,
    ),
    ...(unlisted > 0 ? [`Missed ${formatCount(unlisted)} of other flows`] : []),
  ];
}
