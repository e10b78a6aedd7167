import type { NpSettings } from '@/server/services/schemas/np';
import { leniently } from '../base/answers';
import type { DiameterNode } from '../base/node';
import { sizeOfAvps, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { isSuccess, RESULT } from '../codec/errors';
import { writeFeatures } from '../values/features';
import { checked, readOrigin } from '../values/ids';
import { reportOf, type Server, type Standing, type UeContext } from './context';
import type { Contexts } from './contexts';
import { exchange, type Reply } from './exchange';
import { readReportResults, readTerms, writeTerms } from './extension';
import type { Pcrfs } from './pcrfs';
import { REPORT_RESTRICTION, writeAggregated, writeSingle } from './reports';

/** Some agents take no message above 64 KiB. This leaves room for the envelope and for Route-Records. */
const MOST_REPORT_BYTES = 60_000;
const UNDELIVERED: readonly number[] = [
  RESULT.unableToDeliver,
  RESULT.realmNotServed,
  RESULT.loopDetected,
  RESULT.redirect,
];

/** What came of one report. `unsent`: no peer leads anywhere just now. `singly`: it was its ARR that was refused. */
export type Fate =
  | { readonly kind: 'taken'; readonly standing: Standing; readonly nra?: { pcrf: Server; avps: Avps } | undefined }
  | { readonly kind: 'unsent' | 'singly' | 'gone' | 'silent' | 'busy' | 'unknown' | 'refused' };

interface Parts {
  readonly node: DiameterNode;
  readonly pcrfs: Pcrfs;
  readonly contexts: Contexts;
  readonly settings: () => NpSettings;
  readonly settle: (context: UeContext, fate: Fate) => void;
}

/** Sends a batch of one lane as an NRR or an ARR, and tells the fate of each of its reports. */
export async function deliver(parts: Parts, batch: readonly UeContext[]): Promise<void> {
  const { node, pcrfs, settings, settle } = parts;
  const settleAll = (fate: Fate): void => batch.forEach((context) => settle(context, fate));
  const pcrf = batch[0]?.pcrf;
  const anyPcrf = { realm: settings().destinationRealm ?? node.identity.originRealm };
  const via = node.routeTo(APPLICATION.np, pcrf ?? anyPcrf);
  if (!via) {
    const kind = pcrf && node.routeTo(APPLICATION.np, anyPcrf) ? 'silent' : 'unsent';
    settleAll({ kind });
    return;
  }

  const { maxReports } = pcrfs.termsWith(pcrf?.host);
  const isAggregated = maxReports > 1;
  const sent = batch.map((context) => ({ context, standing: context.standing }));
  const body = writeBody(node, batch, isAggregated);
  // The terms may have tightened since it was queued.
  if (batch.length > maxReports || sizeOfAvps(body) > MOST_REPORT_BYTES) {
    const half = Math.ceil(batch.length / 2);
    await Promise.all([deliver(parts, batch.slice(0, half)), deliver(parts, batch.slice(half))]);
    return;
  }

  pcrfs.count(pcrf?.host, isAggregated ? 'arrsSent' : 'nrrsSent');
  pcrfs.count(pcrf?.host, 'reportsCarried', batch.length);
  const command = isAggregated ? COMMAND.aggregatedReport : COMMAND.nonAggregatedReport;
  const offer = writeTerms({ maxReports: settings().aggregation ? settings().maxReports : 1, lanes: 1 });
  const reply = await exchange(node, command, pcrf ?? anyPcrf, [...body, ...offer]);

  const { avps, code } = reply;
  // An agent may hand a message for a PCRF that has gone to another, which takes an ARR of strangers without complaint.
  const isAstray = isAggregated && isSuccess(code) && !isFrom(pcrf, avps);
  if (!avps || !isSuccess(code) || isAstray) {
    const kind = isAstray ? 'gone' : failureOf(reply, isAggregated);
    if (pcrf) pcrfs.named(pcrf.host).lastProblem = isAstray ? 'Another PCRF answered in its place.' : reply.problem;
    if (pcrf && kind === 'singly') pcrfs.fallBack(pcrf.host);
    settleAll({ kind });
    return;
  }

  const server = (isAggregated ? undefined : leniently(() => pcrfIn(avps, via))) ?? pcrf;
  if (server) noteAnswer(parts, server.host, avps, pcrf === undefined);
  const nra = server && !isAggregated ? { pcrf: server, avps } : undefined;
  const refusals = leniently(() => readReportResults(avps));
  for (const { context, standing } of sent) {
    const refusal = refusals?.get(context.key);
    settle(context, refusal === undefined ? { kind: 'taken', standing, nra } : { kind: failureOf({ code: refusal }) });
  }
}

function isFrom(pcrf: Server | undefined, avps: Avps | undefined): boolean {
  const sender = leniently(() => avps?.get(AVP.originHost))?.toLowerCase();
  return sender === undefined || [pcrf?.host, pcrf?.answersAs].some((name) => name?.toLowerCase() === sender);
}

function writeBody({ identity }: DiameterNode, batch: readonly UeContext[], isAggregated: boolean): AvpList {
  const reports = batch.map((context) => reportOf(context, context.standing));
  if (isAggregated) return writeAggregated(reports);
  const features = writeFeatures(REPORT_RESTRICTION.list, REPORT_RESTRICTION.mask);
  return [...reports.flatMap((report) => writeSingle(report, identity.originHost)), features];
}

function failureOf({ code }: Pick<Reply, 'code'>, isAggregated = false): Exclude<Fate['kind'], 'taken'> {
  if (code === undefined) return 'silent';
  if (UNDELIVERED.includes(code)) return 'gone';
  if (code === RESULT.tooBusy || Math.floor(code / 1_000) === 4) return 'busy';
  if (isAggregated) return 'singly';
  return code === RESULT.userUnknown ? 'unknown' : 'refused';
}

/** An NRA that leaves PCRF-Address out still says who sent it. */
function pcrfIn(avps: Avps, via: { readonly originHost: string }): Server {
  const origin = readOrigin(avps, via);
  return {
    ...origin,
    answersAs: origin.host,
    host: checked(AVP.pcrfAddress, avps.get(AVP.pcrfAddress) ?? origin.host),
  };
}

function noteAnswer({ pcrfs, contexts }: Parts, host: string, avps: Avps, wasDiscovery: boolean): void {
  const pcrf = pcrfs.named(host);
  if (!pcrfs.hasFallenBack(host)) pcrf.lastProblem = null;
  if (wasDiscovery) for (const what of ['nrrsSent', 'reportsCarried'] as const) pcrfs.credit(host, what);
  const agreed = leniently(() => readTerms(avps));
  if (agreed?.maxReports === pcrf.agreed?.maxReports && agreed?.lanes === pcrf.agreed?.lanes) return;
  pcrf.agreed = agreed;
  contexts.keepPcrf(pcrf);
}
