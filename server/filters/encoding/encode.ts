import { InputError, parseInput } from '@/lib/input-error';
import { encodeComponents } from './components';
import {
  DIRECTION_CODES,
  MAX_FILTERS_PER_OPERATION,
  MAX_TFT_OCTETS,
  OPERATIONS,
  type TftOperation,
  tftOperationSchema,
  type WireFilter,
} from './operation';

/** The value of a TFT information element, without its type and length, as GTPv2 carries it. */
export function encodeTft(input: TftOperation): Uint8Array {
  const tft = parseInput(tftOperationSchema, input);
  const items = 'filters' in tft ? tft.filters.map(encodeFilter) : 'ids' in tft ? tft.ids : [];
  const octets = [(OPERATIONS.indexOf(tft.operation) << 5) | items.length, ...items.flat()];
  if (octets.length > MAX_TFT_OCTETS)
    throw new InputError(`These filters take ${octets.length} octets, and one operation holds ${MAX_TFT_OCTETS}.`);
  return Uint8Array.from(octets);
}

function encodeFilter({ id, direction, precedence, components }: WireFilter): number[] {
  const contents = encodeComponents(components);
  return [(DIRECTION_CODES[direction] << 4) | id, precedence, contents.length, ...contents];
}

/** The operations that set up one bearer's template: a create, then as many adds as the limits call for. */
export function operationsFor(filters: readonly WireFilter[]): TftOperation[] {
  const batches: WireFilter[][] = [];
  for (const filter of filters) {
    const batch = batches.at(-1);
    if (batch && fitsOneOperation([...batch, filter])) batch.push(filter);
    else batches.push([filter]);
  }
  return batches.map((batch, index) => ({ operation: index === 0 ? 'create' : 'addFilters', filters: batch }));
}

function fitsOneOperation(filters: readonly WireFilter[]): boolean {
  return filters.length <= MAX_FILTERS_PER_OPERATION && 1 + filters.flatMap(encodeFilter).length <= MAX_TFT_OCTETS;
}
