import { InputError, parseInput } from '@/lib/input-error';
import { plural } from '@/lib/units';
import { decodeComponents } from './components';
import { OctetReader } from './octets';
import { MAX_TFT_OCTETS, OPERATIONS, type TftOperation, tftOperationSchema } from './operation';

const HAS_PARAMETERS = 0x10;
/** By code. A filter from before Release 7, code 0, has no direction, and was for the downlink. */
const DIRECTIONS = ['downlink', 'downlink', 'uplink', 'both'] as const;

/** Reads the value of a TFT information element. Its parameters say nothing about packets, and are passed over. */
export function decodeTft(octets: Uint8Array): TftOperation {
  if (octets.length > MAX_TFT_OCTETS)
    throw new InputError(`The TFT has ${octets.length} octets, and may have ${MAX_TFT_OCTETS}.`);
  const reader = new OctetReader(octets);
  const head = reader.number(1, 'its first octet');
  const operation = OPERATIONS[head >> 5];
  if (!operation) throw new InputError('The TFT has operation code 7, which is reserved.');

  const list = decodeList(reader, operation, head & 0x0f);
  while (head & HAS_PARAMETERS && reader.left > 0) {
    reader.take(1, 'a parameter');
    reader.take(reader.number(1, 'a parameter'), 'a parameter');
  }
  if (reader.left > 0) throw new InputError(`The TFT has ${plural(reader.left, 'octet')} after its last filter.`);
  return parseInput(tftOperationSchema, { operation, ...list });
}

function decodeList(reader: OctetReader, operation: TftOperation['operation'], length: number): object {
  switch (operation) {
    case 'create':
    case 'addFilters':
    case 'replaceFilters':
      return { filters: Array.from({ length }, () => decodeFilter(reader)) };
    case 'deleteFilters':
      return { ids: Array.from(reader.take(length, 'its list of filters'), (octet) => octet & 0x0f) };
    default:
      if (length > 0) throw new InputError(`The TFT counts ${plural(length, 'filter')}, but its operation takes none.`);
      return {};
  }
}

function decodeFilter(reader: OctetReader): object {
  const head = reader.number(1, 'its list of filters');
  const id = head & 0x0f;
  const what = `filter ${id}`;
  const precedence = reader.number(1, what);
  const components = decodeComponents(reader.take(reader.number(1, what), what), id);
  return { id, direction: DIRECTIONS[(head >> 4) & 3], precedence, components };
}
