import type { Address } from '@/server/filters/packet';

/** A map by address. It keys IPv4 by signed integers, which V8 hashes far faster than the larger numbers. */
export class AddressMap<Value> {
  private readonly entries = new Map<Address, Value>();

  get(address: Address): Value | undefined {
    return this.entries.get(keyOf(address));
  }

  set(address: Address, value: Value): this {
    this.entries.set(keyOf(address), value);
    return this;
  }

  values(): Value[] {
    return [...this.entries.values()];
  }
}

function keyOf(address: Address): Address {
  return typeof address === 'number' ? address | 0 : address;
}
