import { avp, optional, VENDOR_BIT, type Avp, type AvpKind, type AvpType } from '../codec/avp';
import { grouped, type Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { isSuccess, type Outcome } from '../codec/errors';
import { unsigned32 } from '../codec/types';
import { groupBy, keyOf, readImsiList, writeImsiList, type Subscriber } from './reports';

// What two Headrooms tell each other beyond Np. No M bit is set, so anybody else passes it over.

/** RFC 5612's enterprise number for examples: Headroom has none of its own. */
const HEADROOM_VENDOR = 32473;

function ours<Read, Write>(name: string, code: number, type: AvpType<Read, Write>): AvpKind<Read, Write> {
  return { name, code, type, vendor: HEADROOM_VENDOR, flags: VENDOR_BIT };
}

export const HEADROOM_AVP = {
  maxReports: ours('Headroom-Max-Reports', 29201, unsigned32),
  lanes: ours('Headroom-Lanes', 29202, unsigned32),
  reportResult: ours('Headroom-Report-Result', 29203, grouped),
  reportResultCode: ours('Headroom-Report-Result-Code', 29204, unsigned32),
};

/** What one end can take. With a limit of 1 it does not aggregate. */
export interface Terms {
  readonly maxReports: number;
  readonly lanes: number;
}

export function laneOf(imsi: string, lanes: number): number {
  return Number(imsi) % lanes;
}

export function writeTerms({ maxReports, lanes }: Terms): (Avp | undefined)[] {
  return [avp(HEADROOM_AVP.maxReports, maxReports), optional(HEADROOM_AVP.lanes, lanes > 1 ? lanes : undefined)];
}

/** Undefined from anybody but a Headroom. */
export function readTerms(avps: Avps): Terms | undefined {
  const maxReports = avps.get(HEADROOM_AVP.maxReports);
  return maxReports ? { maxReports, lanes: Math.max(1, avps.get(HEADROOM_AVP.lanes) ?? 1) } : undefined;
}

export function codeOf(outcome: Outcome): number {
  return typeof outcome === 'number' ? outcome : outcome.experimental;
}

/** Names the reports of an ARR that were not taken. */
export function writeReportResults(reports: readonly Subscriber[], outcomes: readonly Outcome[]): Avp[] {
  const refused = reports.flatMap((report, index) => {
    const outcome = outcomes[index];
    return outcome === undefined || isSuccess(outcome) ? [] : [{ ...report, code: codeOf(outcome) }];
  });
  return groupBy(refused, ({ code, apn }) => `${code} ${apn}`).map((group) =>
    avp(HEADROOM_AVP.reportResult, [
      avp(HEADROOM_AVP.reportResultCode, group[0].code),
      avp(AVP.calledStationId, group[0].apn),
      writeImsiList(group),
    ]),
  );
}

/** The code of each report that was not taken, by its key. */
export function readReportResults(avps: Avps): Map<string, number> {
  return new Map(
    avps.all(HEADROOM_AVP.reportResult).flatMap((group) => {
      const [code, apn] = [group.require(HEADROOM_AVP.reportResultCode), group.require(AVP.calledStationId)];
      return readImsiList(group).map((imsi) => [keyOf({ imsi, apn }), code] as const);
    }),
  );
}
