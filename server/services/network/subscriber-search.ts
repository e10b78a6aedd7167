import {
  bearersOf,
  sessionOf,
  slotsUsed,
  whoGoesFirst,
  type Bearer,
  type Network,
  type Session,
  type Ue,
} from '@/server/engine';
import { FULL_LENGTH, maskImsi, seesImsis } from '../accounts/privacy/imsi';
import type { Context } from '../context';
import type { SubscriberSearch } from '../schemas/subscribers';
import { summariseBearer, type BearerSummary } from './bearer-summary';
import { uesInScope } from './bearers';
import { firstImsis } from './first-ues';
import { ipMatcher } from './ip-matcher';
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
  const digits = imsiDigits(search.text ?? '');
  const scope = { cell: search.cell, ue: digits?.length === FULL_LENGTH ? digits : undefined };
  const matches = ueMatcher(search, masked);
  const find = async (): Promise<{ total: number; imsis: string[] }> => {
    const first = firstImsis(context, after, search.limit + 1);
    let total = 0;
    const pick = (network: Network): Iterable<Ue> => uesInScope(network, scope);
    const consider = (ue: Ue): void => {
      if (!matches(ue)) return;
      total += 1;
      first.offer(ue.imsi);
    };
    const looksAtSessions = filtersBearers(search) || (search.text && digits === undefined);
    await (looksAtSessions ? context.surveys.walkUes(consider, pick) : context.surveys.walk(pick, consider));
    return { total, imsis: first.inOrder };
  };
  const isNarrow = (scope.cell ?? scope.ue) !== undefined;
  const { total, imsis } = await (isNarrow ? find() : context.surveys.share(['subscribers', masked, search], find));

  // Who is listed may be some seconds old. What is said of them never is.
  const listed = imsis.slice(0, search.limit);
  const items = await context.runtime.read((network) =>
    listed
      .flatMap((ue) => [...uesInScope(network, { ...scope, ue })])
      .filter(matches)
      .map((ue) => toRow(context, ue)),
  );
  const last = imsis.length > search.limit ? listed.at(-1) : undefined;
  return {
    total: total - (listed.length - items.length),
    items,
    next: last === undefined ? null : context.pseudonyms.refOf(last),
    departed: total === 0 ? await findDeparted(context, search.text ?? '') : undefined,
  };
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

function filtersBearers({ qci, arp, sharing }: SubscriberSearch): boolean {
  return qci !== undefined || arp !== undefined || sharing === true;
}

function ueMatcher(search: SubscriberSearch, masked: boolean): (ue: Ue) => boolean {
  const { text, qci, arp, sharing } = search;
  const matchesText = text ? textMatcher(text, masked) : () => true;
  const matchesBearer = (bearer: Bearer): boolean =>
    (qci === undefined || bearer.qci === qci) &&
    (arp === undefined || bearer.arp.level === arp) &&
    (!sharing || bearer.sharingId !== undefined);
  const hasBearer = (session: Session): boolean => session.bearers.some(matchesBearer);
  return filtersBearers(search) ? (ue) => matchesText(ue) && ue.sessions.some(hasBearer) : matchesText;
}

/** A whole address must match exactly, or 10.0.0.1 would also find 10.0.0.17. */
function textMatcher(text: string, masked: boolean): (ue: Ue) => boolean {
  const digits = imsiDigits(text);
  // Matching hidden digits in part would give them away one at a time.
  if (digits && masked)
    return ({ imsi }) => imsi === digits || (imsi.includes(digits) && maskImsi(imsi).includes(digits));
  if (digits) return (ue) => ue.imsi.includes(digits);
  const pasted = /\d*•+\d*/.exec(text)?.[0];
  if (pasted) return (ue) => maskImsi(ue.imsi).includes(pasted);

  const matchesIp = ipMatcher(text.toLowerCase());
  return (ue) => ue.sessions.some(({ ip }) => ip !== undefined && matchesIp(ip));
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
