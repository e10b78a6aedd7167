import { formatRate, plural } from '@/lib/units';
import { maskImsi } from '@/server/services/accounts/privacy/imsi';
import { leniently } from '../base/answers';
import type { AvpKind } from '../codec/avp';
import { Avps, type RawAvp } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { HEADROOM_AVP } from '../np/extension';
import { readCellIdentity } from '../values/location';
import { nameOfValue } from './names';
import { readImsiList } from './summary';

const MOST_DEPTH = 8;
const MOST_HEX_OCTETS = 256;
/** The shortest IMSI has six digits. */
const DIGIT_RUN = /\d{6,}/g;

export interface AvpNode {
  readonly name: string;
  readonly code: number;
  readonly vendor: number;
  readonly value?: string;
  /** The value in words. */
  readonly meaning?: string | undefined;
  /** Of an IMSI-List. */
  readonly imsis?: string[];
  readonly children?: AvpNode[];
}

type Content = Omit<AvpNode, 'name' | 'code' | 'vendor'>;

const KINDS = new Map(
  Object.values<AvpKind<unknown, unknown>>({ ...AVP, ...HEADROOM_AVP }).map((kind) => [
    `${kind.vendor}:${kind.code}`,
    kind,
  ]),
);

/** Without `revealing`, whatever could spell an IMSI is withheld: raw octets, and long runs of digits in text. */
export function decodeTree(avps: Avps, revealing: boolean, depth = 0): AvpNode[] {
  return avps.raw().map((raw) => {
    const { code, vendor } = raw;
    const kind = KINDS.get(`${vendor}:${code}`);
    const content = kind && leniently(() => contentOf(kind, raw, revealing, depth));
    return { name: kind?.name ?? `AVP ${code}`, code, vendor, ...(content ?? opaque(raw.data, revealing)) };
  });
}

function contentOf(
  kind: AvpKind<unknown, unknown>,
  { data }: RawAvp,
  revealing: boolean,
  depth: number,
): Content | undefined {
  if (kind.type.length !== undefined && data.length !== kind.type.length) return undefined;
  if (kind === AVP.imsiList) {
    const imsis = readImsiList(data);
    return { meaning: plural(imsis.length, 'UE'), imsis: revealing ? imsis : imsis.map(maskImsi) };
  }
  if (kind === AVP.userLocationInfo) {
    const cell = readCellIdentity(data);
    return cell === undefined ? undefined : { value: cell, meaning: 'Cell' };
  }

  const value = kind.type.read(data, 0, data.length);
  if (typeof value === 'number') return { value: String(value), meaning: meaningOf(kind, value) };
  if (typeof value === 'string' && !/[^\P{Cc}\r\n\t]/u.test(value))
    return { value: revealing ? value : value.replace(DIGIT_RUN, maskImsi) };
  if (!(value instanceof Avps) || depth >= MOST_DEPTH) return undefined;
  const children = decodeTree(value, revealing, depth + 1);
  return { children, meaning: kind === AVP.allocationRetentionPriority ? arpInWords(children) : undefined };
}

function meaningOf(kind: AvpKind<unknown, unknown>, value: number): string | undefined {
  if (/Bitrate|Bandwidth/.test(kind.name)) return formatRate(value / 1_000);
  return /^Extended-.*-[DU]L$/.test(kind.name) ? formatRate(value) : nameOfValue(kind, value);
}

function arpInWords(parts: readonly AvpNode[]): string {
  return parts
    .flatMap(({ code, value = '', meaning }) =>
      code === AVP.priorityLevel.code ? `ARP ${value}` : (meaning?.toLowerCase() ?? []),
    )
    .join(', ');
}

function opaque(data: Buffer, revealing: boolean): Content {
  const meaning = plural(data.length, 'octet');
  if (!revealing) return { meaning };
  return { value: data.toString('hex', 0, MOST_HEX_OCTETS) + (data.length > MOST_HEX_OCTETS ? '…' : ''), meaning };
}
