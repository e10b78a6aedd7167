import { formatCount, plural } from '@/lib/units';
import { parseAddress } from '@/server/filters';
import type { CaptureReport } from '@/server/services/schemas/capture-report';
import { MOST_UES, type CaptureSettings } from '@/server/services/schemas/captures';
import { AddressMap } from '../address-map';
import type { Chunks } from '../files/frames';
import type { CaptureSource } from '../files/source';
import { readPackets } from '../read-packets';
import { Repeats } from '../repeats';
import { findUes, type FoundUe } from '../ues/find';
import { MOST_CONVERSATIONS, Survey } from '../ues/survey';
import { UeLearner } from './ue-learner';

const STEPS_LISTED = { perUe: 500, inAll: 20_000 };

interface Finding {
  readonly ues: FoundUe[];
  readonly warnings: string[];
}

/** Reads the capture once to find its UEs, unless they are given, and once to learn their filters. */
export async function learnCapture(
  source: CaptureSource,
  settings: CaptureSettings,
  onProgress: (share: number) => void = () => undefined,
): Promise<CaptureReport> {
  const surveyShare = settings.ues.length > 0 ? 0 : 0.5;
  const finding = surveyShare > 0 ? await find(source((share) => onProgress(share * surveyShare))) : given(settings);
  const stepsListed = Math.min(STEPS_LISTED.perUe, Math.floor(STEPS_LISTED.inAll / finding.ues.length));
  const learners = new AddressMap<UeLearner>();
  for (const ue of finding.ues) learners.set(ue.address, new UeLearner(ue, settings.learning, stepsListed));
  const seen = settings.countRepeats ? undefined : new Repeats();
  let repeats = 0;

  const chunks = source((share) => onProgress(surveyShare + share * (1 - surveyShare)));
  const read = await readPackets(chunks, (sighting) => {
    const sender = learners.get(sighting.packet.source);
    const receiver = learners.get(sighting.packet.destination);
    if (!sender && !receiver) return;
    if (seen?.isRepeat(sighting)) {
      repeats += 1;
      return;
    }
    sender?.takeUplink(sighting);
    receiver?.takeDownlink(sighting);
  });

  const ues = learners.values().map((learner) => learner.report());
  const absent = ues.filter((ue) => ue.uplinkPackets + ue.downlinkPackets === 0);
  const warnings = [
    ...read.warnings,
    ...finding.warnings,
    ...absent.map(({ address }) => `No packet is from or to ${address}.`),
  ];
  if (ues.length === 0) warnings.push(`No UE was found: ${whyNoUe(read)}.`);
  return { ...read, repeats, warnings, ues };
}

function given({ ues }: CaptureSettings): Finding {
  return { ues: ues.map((text) => ({ address: parseAddress(text), foundBy: 'given' })), warnings: [] };
}

async function find(chunks: Chunks): Promise<Finding> {
  const survey = new Survey();
  await readPackets(chunks, (sighting) => survey.take(sighting));
  const ues = findUes(survey);
  const warnings = [];
  if (survey.isIncomplete) {
    warnings.push(`UEs were looked for only among the first ${plural(MOST_CONVERSATIONS, 'pair')} of addresses.`);
  }
  if (ues.length > MOST_UES) {
    warnings.push(`Of ${plural(ues.length, 'UE')}, only the busiest ${formatCount(MOST_UES)} were followed.`);
  }
  return { ues: ues.slice(0, MOST_UES), warnings };
}

function whyNoUe({ frames, packets }: { frames: number; packets: number }): string {
  if (frames === 0) return 'the capture has no frames';
  return packets === 0 ? 'the capture has no IP packets' : 'no packet goes between two ordinary addresses';
}
