/** TS 29.061 16.4.7.2: where the cell's identity starts for each type of location, and how many bits it has. */
const LAYOUTS: Partial<Record<number, { offset: number; bits: 28 | 36 }>> = {
  129: { offset: 1, bits: 28 },
  130: { offset: 6, bits: 28 },
  135: { offset: 1, bits: 36 },
  137: { offset: 7, bits: 36 },
};
const ECGI_TYPE = 129;
const FILLER = 'f';

/** Digits lie two to an octet, the earlier in the low half. */
export function unpackDigits(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte & 0xf).toString(16) + (byte >> 4).toString(16)).join('');
}

export function packDigits(digits: string, octets: number): Buffer {
  return Buffer.from(digits.padEnd(2 * octets, FILLER).replace(/(.)(.)/g, '$2$1'), 'hex');
}

/** "001-01-0019B01" from 3GPP-User-Location-Info, with nine digits for an NR cell. Undefined if it names no cell. */
export function readCellIdentity(location: Buffer): string | undefined {
  const layout = LAYOUTS[location[0] ?? 0];
  if (!layout) return undefined;
  const { offset, bits } = layout;
  const octets = (bits + 4) / 8;
  if (location.length < offset + 3 + octets) return undefined;

  // TS 29.274 8.21: the MNC's third digit, or a filler, lies between the MCC and its first two.
  const [, mcc, third = '', mnc] =
    /^(\d{3})([\df])(\d{2})$/.exec(unpackDigits(location.subarray(offset, offset + 3))) ?? [];
  if (!mcc || !mnc) return undefined;
  const cell = location.toString('hex', offset + 3, offset + 3 + octets).slice(1);
  return `${mcc}-${mnc}${third === FILLER ? '' : third}-${cell.toUpperCase()}`;
}

export function writeEcgi(ecgi: string): Buffer {
  const [mcc = '', mnc = '', cell = ''] = ecgi.split('-');
  const plmn = packDigits(mcc + (mnc[2] ?? FILLER) + mnc.slice(0, 2), 3);
  return Buffer.concat([Buffer.of(ECGI_TYPE), plmn, Buffer.from(cell.padStart(8, '0'), 'hex')]);
}
