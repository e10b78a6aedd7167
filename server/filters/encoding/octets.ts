import { InputError } from '@/lib/input-error';

export function octetsOf(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (value >>> (8 * (count - 1 - index))) & 0xff);
}

/** Reads from the front, and says what was cut off where there is too little. */
export class OctetReader {
  private offset = 0;

  constructor(private readonly octets: Uint8Array) {}

  get left(): number {
    return this.octets.length - this.offset;
  }

  take(count: number, what: string): Uint8Array {
    if (count > this.left) throw new InputError(`The TFT is cut off in ${what}.`);
    this.offset += count;
    return this.octets.subarray(this.offset - count, this.offset);
  }

  number(count: number, what: string): number {
    return this.take(count, what).reduce((value, octet) => value * 256 + octet, 0);
  }
}
