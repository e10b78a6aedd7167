import ipaddr from 'ipaddr.js';
import { bearersOf, sessionOf, slotsUsed, whoGoesFirst, type Bearer, type Network, type Ue } from '@/server/engine';
import { firstByMaskedImsi, maskImsi, seesImsis } from '../accounts/privacy/imsi';
import type { Context } from '../context';
import type { SubscriberSearch } from '../schemas/subscribers';
import { summariseBearer, type BearerSummary } from './bearer-summary';
import { firstByImsi } from './first-by-imsi';
import { requireImsi } from './subscriber';

export interface SubscriberRow {
  readonly ueRef: string;
  readonly ue: string;
  readonly cell: string;
  readonly level: number;
  readonly sessions: { readonly apn: string | undefined; readonly ip: string | undefined }[];
  /** Best first. */
  readonly bearers: BearerSummary[];
  readonly umBearers: number;
}

export interface SubscriberPage {
  readonly total: number;
  readonly items: SubscriberRow[];
  readonly next: string | null;
  /** Where the text is the IMSI of a UE that has left but has a history, its ref. */
  readonly departed: string | undefined;
}

export async function searchSubscribers(context: Context, search: SubscriberSearch): Promise<SubscriberPage> {
  const after = search.after === undefined ? '' : requireImsi(context, search.after);
  const masked = !seesImsis(context.actor);
  const page = await context.runtime.read((network) => {
    const found = findUes(network, search, masked);
    const count = search.limit + 1;
    const first = masked ? firstByMaskedImsi(context, found, after, count) : firstByImsi(found, after, count);
    const items = first.slice(0, search.limit).map((ue) => toRow(context, ue));
    return { total: found.length, items, next: first.length > search.limit ? (items.at(-1)?.ueRef ?? null) : null };
  });
  return { ...page, departed: page.total === 0 ? await findDeparted(context, search.text ?? '') : undefined };
}

/** Whoever has just lost their session is the very person that an operator is asked to look up. */
async function findDeparted({ db, runtime, pseudonyms }: Context, text: string): Promise<string | undefined> {
  const imsi = imsiDigits(text);
  if (!imsi || (await runtime.read((network) => network.ues.has(imsi)))) return undefined;
  return (await db.decision.findFirst({ where: { ue: imsi }, select: { id: true } }))
    ? pseudonyms.refOf(imsi)
    : undefined;
}

/** People paste IMSIs as "001-01 0000 1234" and bearer names as "…/6". */
function imsiDigits(text: string): string | undefined {
  return /^(?:imsi-?)?([\d\s-]+)(?:\/\d+)?$/i.exec(text)?.[1]?.replace(/\D/g, '');
}

function findUes(network: Network, { text, cell, qci, arp, sharing }: SubscriberSearch, masked: boolean): Ue[] {
  const matchesText = text ? textMatcher(text, masked) : () => true;
  const filtersBearers = qci !== undefined || arp !== undefined || sharing === true;
  const matchesBearer = (bearer: Bearer): boolean =>
    (qci === undefined || bearer.qci === qci) &&
    (arp === undefined || bearer.arp.level === arp) &&
    (!sharing || bearer.sharingId !== undefined);

  const found: Ue[] = [];
  for (const ue of cell === undefined ? network.ues.values() : (network.cells.get(cell)?.ues ?? [])) {
    if (!matchesText(ue)) continue;
    if (!filtersBearers || ue.sessions.some((session) => session.bearers.some(matchesBearer))) found.push(ue);
  }
  return found;
}

/** A whole address must match exactly, or 10.0.0.1 would also find 10.0.0.17. */
function textMatcher(text: string, masked: boolean): (ue: Ue) => boolean {
  const digits = imsiDigits(text);
  // Matching hidden digits in part would give them away one at a time.
  if (digits && masked) return ({ imsi }) => imsi === digits || maskImsi(imsi).includes(digits);
  if (digits) return (ue) => ue.imsi.includes(digits);
  const pasted = /\d*•+\d*/.exec(text)?.[0];
  if (pasted) return (ue) => maskImsi(ue.imsi).includes(pasted);

  const matchesIp = ipMatcher(text.toLowerCase());
  return (ue) => ue.sessions.some(({ ip }) => ip !== undefined && matchesIp(ip));
}

/** An address or a prefix finds the sessions that it overlaps, however either is spelt. Other text is a beginning. */
function ipMatcher(text: string): (ip: string) => boolean {
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return (ip) => ip === text;
  if (!ipaddr.IPv6.isValid(text) && !ipaddr.isValidCIDR(text)) return (ip) => ip.toLowerCase().startsWith(text);
  const [wanted, wantedBits] = prefixOf(text);
  return (ip) => {
    if (ip.includes(':') !== text.includes(':')) return false;
    const [address, bits] = prefixOf(ip);
    return address.match(wanted, Math.min(bits, wantedBits));
  };
}

function prefixOf(ip: string): ReturnType<typeof ipaddr.parseCIDR> {
  return ipaddr.parseCIDR(ip.includes('/') ? ip : `${ip}/${ip.includes(':') ? 128 : 32}`);
}

function toRow({ pseudonyms }: Context, ue: Ue): SubscriberRow {
  const { rulebook, config, congestion } = ue.cell;
  return {
    ueRef: pseudonyms.refOf(ue.imsi),
    ue: ue.imsi,
    cell: config.id,
    level: congestion.level,
    sessions: ue.sessions.map(({ apn, ip }) => ({ apn, ip })),
    bearers: bearersOf(ue)
      .sort(whoGoesFirst(rulebook))
      .reverse()
      .map((bearer) => summariseBearer(bearer, sessionOf(ue, bearer.session), rulebook)),
    umBearers: slotsUsed(ue.sessions, rulebook).umBearers,
  };
}
