import { leniently } from '../base/answers';
import { decodeHeader, decodeMessage, FLAG, isRequest } from '../codec/message';
import { namesOfCommand } from '../trace/names';
import { writePcap } from '../trace/pcap';
import { summarise, type MessageSummary } from '../trace/summary';
import type { Entry } from '../trace/trace';
import { decodeTree, type AvpNode } from '../trace/tree';
import { seesImsis } from '@/server/services/accounts/privacy/imsi';
import { NotFoundError } from '@/server/services/errors';
import { requireImsi } from '@/server/services/network/subscriber';
import type { Interface } from '@/server/services/schemas/diameter';
import type { SignallingContext } from './signalling';

export interface MessageFilter {
  readonly ueRef?: string | undefined;
  readonly interface?: Interface | undefined;
  readonly errorsOnly?: boolean | undefined;
}

export interface MessageList {
  /** Of those that are kept and match. */
  readonly total: number;
  /** When the oldest message that is kept, of any kind, passed. */
  readonly keptSince: number | undefined;
  /** Newest first. `ue` is given where a message is about exactly one. */
  readonly items: (MessageSummary & { readonly ue?: string; readonly ueRef?: string })[];
}

export interface MessageDetail extends MessageSummary {
  readonly command: string;
  readonly flags: string[];
  readonly hopByHop: number;
  readonly endToEnd: number;
  readonly octets: number;
  /** Null where they cannot be told apart. */
  readonly avps: AvpNode[] | null;
}

export async function listMessages(
  context: SignallingContext,
  filter: MessageFilter,
  limit: number,
): Promise<MessageList> {
  const { ring } = context.signalling.trace;
  const entries = await findEntries(context, filter);
  const items = entries.slice(-limit).flatMap(({ id, subject: { ues } }) => {
    const captured = ring.get(id);
    const ue = ues.length === 1 ? ues[0] : undefined;
    return captured ? { ...summarise(captured), ...(ue && { ue, ueRef: context.pseudonyms.refOf(ue) }) } : [];
  });
  return { total: entries.length, keptSince: ring.get(ring.oldestId)?.at, items: items.reverse() };
}

export function getMessage({ signalling, actor }: SignallingContext, id: number): MessageDetail {
  const captured = signalling.trace.ring.get(id);
  if (!captured) throw new NotFoundError('That message is no longer kept. Only the most recent ones are.');
  const header = decodeHeader(captured.bytes);
  return {
    ...summarise(captured),
    command: namesOfCommand(header.command, isRequest(header)).long,
    flags: Object.entries(FLAG).flatMap(([name, bit]) => (header.flags & bit ? name : [])),
    hopByHop: header.hopByHop,
    endToEnd: header.endToEnd,
    octets: captured.bytes.length,
    avps: leniently(() => decodeTree(decodeMessage(captured.bytes).avps, seesImsis(actor))) ?? null,
  };
}

/** Raw bytes cannot be masked, so this is for those who may see IMSIs. */
export async function exportCapture(context: SignallingContext, filter: MessageFilter): Promise<{ base64: string }> {
  const entries = await findEntries(context, filter);
  const messages = entries.flatMap(({ id }) => context.signalling.trace.ring.get(id) ?? []);
  return { base64: writePcap(messages).toString('base64') };
}

function findEntries(context: SignallingContext, { ueRef, ...filter }: MessageFilter): Promise<Entry[]> {
  return context.signalling.trace.find({
    ...filter,
    ue: ueRef === undefined ? undefined : requireImsi(context, ueRef),
  });
}
