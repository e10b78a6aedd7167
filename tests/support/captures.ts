import { formatAddress, type Packet } from '@/server/filters/packet';
import type { Chunks } from '@/server/packets/files/frames';
import { learnCapture } from '@/server/packets/learning/learn-capture';
import { readPackets, type Sighting } from '@/server/packets/read-packets';
import { captureQuerySchema, settingsOf, type CaptureQuery } from '@/server/services/schemas/captures';

export const REAL_CAPTURES = '../shared/data/captures';

export function say({ protocol, source, sourcePort, destination, destinationPort, spi }: Packet) {
  return [protocol, formatAddress(source), sourcePort, formatAddress(destination), destinationPort, spi]
    .filter((part) => part !== undefined)
    .join(' ');
}

export async function read(file: Buffer | Chunks) {
  const sightings: Sighting[] = [];
  const facts = await readPackets(Buffer.isBuffer(file) ? [file] : file, (sighting) => sightings.push(sighting));
  return { ...facts, sightings, says: sightings.map(({ packet }) => say(packet)) };
}

export const settings = (query: CaptureQuery = {}) => settingsOf(captureQuerySchema.parse(query));
export const learnFrom = (file: Buffer, query?: CaptureQuery) => learnCapture(() => [file], settings(query));
