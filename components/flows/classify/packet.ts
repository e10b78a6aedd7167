import type { PacketJson } from '@/server/filters/schemas/packet';
import type { Direction } from '@/server/filters/schemas/filter';
import { traceQuestionSchema, type TraceQuestion } from '@/server/services/schemas/flows';
import { readProtocol, spellProtocol } from '../form/components';
import type { Option } from '../form/fields';
import { spell, type Reader, type Values } from '../form/reader';
import { isNonIp, type Plane } from '../plane';

const NUMBERS = ['sourcePort', 'destinationPort', 'spi', 'tos', 'flowLabel'] as const;
const MADE_UP_TOKEN = 'made-up';

interface Packet {
  readonly direction: Direction;
  readonly header?: PacketJson | undefined;
  readonly qfi?: number | undefined;
}

export function spellPacket({ direction, header, qfi }: Packet): Values {
  return {
    direction,
    qfi: spell(qfi),
    carries: '',
    token: '',
    bearerId: '',
    'header.protocol': spellProtocol(header?.protocol),
    'header.source': spell(header?.source),
    'header.destination': spell(header?.destination),
    ...Object.fromEntries(NUMBERS.map((name) => [`header.${name}`, spell(header?.[name])])),
  };
}

/** A packet's token is not kept, so one with the same verdict stands in for it. */
export function spellSeen({ flows }: Plane, seen: Plane['recent'][number]): Values {
  const { by, token, flow } = seen.verdict;
  const holder = flows.find((each) => each.tokens && (token !== 'VALID' || each.flow === flow));
  const carries =
    token === 'FORGED' ? token : token && token !== 'RETIRED_KEY' && holder ? `${token} ${holder.serial}` : '';
  return { ...spellPacket(seen), carries, bearerId: by === 'SENDER' ? spell(seen.bearerId) : '' };
}

/** The one that has most filters to pass, or else one that finds a flow. */
export function firstPacket({ examples, filters, flows }: Plane): Values {
  const dedicated =
    filters.findLast(({ bearer }) => flows.some(({ bearerId }) => bearerId === bearer)) ?? filters.at(-1);
  const example =
    examples.find(({ label }) => dedicated && label === `Filter ${dedicated.precedence}`) ??
    examples.find(({ label }) => flows.some(({ policy }) => policy === label)) ??
    examples[0];
  return spellPacket(example ?? { direction: 'uplink' });
}

export function replyTo(values: Values): Values {
  const swapped = (a: string, b: string): Values => ({
    [`header.${a}`]: spell(values[`header.${b}`]),
    [`header.${b}`]: spell(values[`header.${a}`]),
  });
  return {
    direction: values.direction === 'uplink' ? 'downlink' : 'uplink',
    ...swapped('source', 'destination'),
    ...swapped('sourcePort', 'destinationPort'),
  };
}

export function tokenOptions({ flows }: Plane): Option[] {
  const held = flows.flatMap(({ policy, serial, tokens }): Option[] =>
    tokens
      ? [
          [`VALID ${serial}`, `${policy}: its own`],
          [`EXPIRED ${serial}`, `${policy}: expired`],
          [`FOREIGN ${serial}`, `${policy}: the other direction’s`],
        ]
      : [],
  );
  return [['', 'None'], ...held, ['FORGED', 'A forged one'], ['TYPED', 'One that I paste']];
}

function readToken(read: Reader): object {
  const [kind, serial] = read.text('carries')?.split(' ') ?? [];
  if (serial) return { tokenOfSerial: Number(serial), spoilt: kind === 'VALID' ? undefined : kind };
  return { token: kind === 'FORGED' ? MADE_UP_TOKEN : kind && read.text('token') };
}

export function readQuestion(plane: Plane, read: Reader): TraceQuestion | undefined {
  const direction = read.text('direction');
  const header = (): object => ({
    protocol: read.parse('header.protocol', readProtocol),
    source: read.text('header.source'),
    destination: read.text('header.destination'),
    ...Object.fromEntries(NUMBERS.map((name) => [name, read.number(`header.${name}`)])),
  });
  const hasHeader =
    !isNonIp(plane) && ['protocol', 'source', 'destination'].some((name) => read.text(`header.${name}`));
  return read.check(traceQuestionSchema, {
    direction,
    header: hasHeader ? header() : undefined,
    qfi: read.number('qfi'),
    bearerId: direction === 'uplink' ? read.number('bearerId') : undefined,
    ...readToken(read),
  });
}
