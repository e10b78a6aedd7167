import { offerCapabilities } from '@/server/diameter/base/capabilities';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { encodeMessage, FLAG } from '@/server/diameter/codec/message';
import { writeEcgi } from '@/server/diameter/values/location';
import { writeImsi } from '@/server/diameter/values/subscription';

export const CLIENT = { originHost: 'gateway.bench.test', originRealm: 'bench.test', originStateId: 1 };
export const CELLS = 256;

const [INITIAL_REQUEST, EPS, EUTRAN] = [1, 5, 1004];
const NO_IDS = { hopByHop: 0, endToEnd: 0 };
const ORIGIN = [avp(AVP.originHost, CLIENT.originHost), avp(AVP.originRealm, CLIENT.originRealm)];
/** Each request's number is written over these. */
const DIGITS = '0000000000';
const [SESSION, IMSI] = [`${CLIENT.originHost};1766000000;`, '00101'];

export function ecgiOf(cell: number): string {
  return `001-01-00100${cell.toString(16).toUpperCase().padStart(2, '0')}`;
}

export const CER = encodeMessage(
  { flags: FLAG.request, command: COMMAND.capabilitiesExchange, application: APPLICATION.base, ...NO_IDS },
  [...ORIGIN, ...offerCapabilities(CLIENT, '127.0.0.1', [APPLICATION.gx])],
);

const LOCATION = writeEcgi(ecgiOf(0));
const CCR = encodeMessage(
  { flags: FLAG.request | FLAG.proxiable, command: COMMAND.creditControl, application: APPLICATION.gx, ...NO_IDS },
  [
    avp(AVP.sessionId, SESSION + DIGITS),
    avp(AVP.authApplicationId, APPLICATION.gx),
    ...ORIGIN,
    avp(AVP.destinationRealm, CLIENT.originRealm),
    avp(AVP.ccRequestType, INITIAL_REQUEST),
    avp(AVP.ccRequestNumber, 0),
    avp(AVP.originStateId, CLIENT.originStateId),
    writeImsi(IMSI + DIGITS),
    avp(AVP.ipCanType, EPS),
    avp(AVP.ratType, EUTRAN),
    avp(AVP.userLocationInfo, LOCATION),
    avp(AVP.calledStationId, 'internet'),
    avp(AVP.framedIpAddress, '10.0.0.0'),
  ],
);
const AT = {
  session: CCR.indexOf(SESSION) + SESSION.length,
  imsi: CCR.indexOf(IMSI + DIGITS) + IMSI.length,
  cell: CCR.indexOf(LOCATION) + LOCATION.length - 1,
  host: CCR.length - 3,
};

/** CCR-Is numbered from `first`, each with a session, an IMSI and an address of its own. The number is both its ids. */
export function requests(first: number, count: number): Buffer {
  const bytes = Buffer.allocUnsafe(count * CCR.length);
  for (let number = first, start = 0; start < bytes.length; number += 1, start += CCR.length) {
    const digits = String(number).padStart(DIGITS.length, '0');
    bytes.set(CCR, start);
    bytes.writeUInt32BE(number, start + 12);
    bytes.writeUInt32BE(number, start + 16);
    bytes.write(digits, start + AT.session, 'latin1');
    bytes.write(digits, start + AT.imsi, 'latin1');
    bytes.writeUInt8(number % CELLS, start + AT.cell);
    bytes.writeUIntBE(number % 2 ** 24, start + AT.host, 3);
  }
  return bytes;
}
