export const GTP_U_PORT = 2_152;

const VERSION_1 = 0x30;
const FLAG = { extension: 0x04, anyOptional: 0x07 };
const USER_PACKET = 255;
const PDU_SESSION_CONTAINER = 0x85;
const DIRECTIONS = ['downlink', 'uplink'] as const;

/** 29.281 5.1. Only 5G has the container (38.415) that gives a direction, a QFI and an RQI. */
export interface GtpHeader {
  readonly teid: number;
  readonly direction: (typeof DIRECTIONS)[number] | undefined;
  readonly qfi: number | undefined;
  readonly rqi: boolean;
  /** Where the user's packet starts. */
  readonly payload: number;
}

/** Undefined for anything but a user packet with a whole header. */
export function readGtp(bytes: DataView, start: number, end: number): GtpHeader | undefined {
  if (start + 8 > end) return undefined;
  const flags = bytes.getUint8(start);
  if ((flags & 0xf0) !== VERSION_1 || bytes.getUint8(start + 1) !== USER_PACKET) return undefined;

  let payload = start + (flags & FLAG.anyOptional ? 12 : 8);
  if (payload > end) return undefined;
  let direction: GtpHeader['direction'];
  let marks = 0;
  for (let type = flags & FLAG.extension ? bytes.getUint8(payload - 1) : 0; type !== 0;) {
    const size = payload < end ? bytes.getUint8(payload) * 4 : 0;
    if (size === 0 || payload + size > end) return undefined;
    if (type === PDU_SESSION_CONTAINER) {
      direction = DIRECTIONS[bytes.getUint8(payload + 1) >> 4];
      marks = bytes.getUint8(payload + 2);
    }
    payload += size;
    type = bytes.getUint8(payload - 1);
  }
  return {
    teid: bytes.getUint32(start + 4),
    direction,
    qfi: direction && marks & 0x3f,
    // On the uplink that bit means something else.
    rqi: direction === 'downlink' && (marks & 0x40) !== 0,
    payload,
  };
}
