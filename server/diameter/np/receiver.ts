import { answerTo, type Answer } from '../base/answers';
import type { Handler } from '../base/applications';
import type { DiameterNode } from '../base/node';
import { avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { DiameterError, RESULT, type Outcome } from '../codec/errors';
import { agreeFeatures } from '../values/features';
import { checked, readOrigin, type Origin } from '../values/ids';
import { readTerms, writeReportResults, writeTerms, type Terms } from './extension';
import { NP_AVPS, readAggregated, readSingle, REPORT_RESTRICTION, type Report } from './reports';

const DEFAULT_MAX_REPORTS = 1_000;

export type Handlers = Partial<Record<number, Handler>>;

export interface Receiver {
  readonly terms: () => Terms;
  /** Takes the reports of one message, and gives an outcome for each. */
  readonly take: (reports: readonly Report[], rcaf: Origin) => Outcome[] | Promise<Outcome[]>;
}

export interface ReceivingOptions {
  /** Without it, an ARR is refused. */
  readonly aggregation: boolean;
  readonly maxReports?: number | undefined;
  readonly lanes?: number | undefined;
  /** It returns false for a UE that it does not know. */
  readonly onReport: (report: Report, rcaf: Origin) => unknown;
}

/** The receiving end of Np without the engine, as a simulated PCRF needs it. */
export function serveNpReports(node: DiameterNode, options: ReceivingOptions): void {
  const { aggregation, maxReports = DEFAULT_MAX_REPORTS, lanes = 1, onReport } = options;
  const handlers = reportHandlers(node, {
    terms: () => ({ maxReports: aggregation ? maxReports : 1, lanes }),
    take: (reports, rcaf) =>
      reports.map((report) => (onReport(report, rcaf) === false ? RESULT.userUnknown : RESULT.success)),
  });
  node.serve({ id: APPLICATION.np, handlerFor: (command) => handlers[command] });
}

export function reportHandlers(node: DiameterNode, { terms, take }: Receiver): Handlers {
  const termsFor = (request: Avps): AvpList => (readTerms(request) ? writeTerms(terms()) : []);
  return {
    [COMMAND.nonAggregatedReport]: npHandler(async (avps, origin) => {
      const host = checked(AVP.rcafId, avps.get(AVP.rcafId) ?? origin.host);
      const [outcome = RESULT.success] = await take([readSingle(avps)], { ...origin, host });
      const address = outcome === RESULT.success ? avp(AVP.pcrfAddress, node.identity.originHost) : undefined;
      return { outcome, avps: [address, ...agreeFeatures(avps, { [REPORT_RESTRICTION.list]: 0 }), ...termsFor(avps)] };
    }),
    [COMMAND.aggregatedReport]: npHandler(async (avps, origin) => {
      if (terms().maxReports === 1) throw new DiameterError(RESULT.commandUnsupported, 'Aggregation is off here.');
      const reports = readAggregated(avps);
      const outcomes = await take(reports, origin);
      // TS 29.217 5.5.2: an unknown user is no reason to refuse an ARR.
      const results = readTerms(avps) ? writeReportResults(reports, outcomes) : [];
      return { outcome: RESULT.success, avps: [...termsFor(avps), ...results] };
    }),
  };
}

/** Adds what every Np answer must hold, a refusal too. */
export function npHandler(work: (avps: Avps, origin: Origin) => Promise<Answer>): Handler {
  return async (request, from) => {
    try {
      const { outcome, avps = [] } = await work(request.avps, readOrigin(request.avps, from));
      return { outcome, avps: [...NP_AVPS, ...avps] };
    } catch (error) {
      if (error instanceof DiameterError) return answerTo(error, NP_AVPS);
      throw error;
    }
  };
}
