import { InputError } from '@/lib/input-error';
import { listInWords, plural } from '@/lib/units';
import type { Packet } from '@/server/filters/packet';
import { PROTOCOLS } from '@/server/filters/schemas/protocols';
import type { Frame } from './files/frame';
import { readFrames, type Chunks, type FileRead } from './files/frames';
import { Fragments } from './layers/fragments';
import { GTP_U_PORT, readGtp, type GtpHeader } from './layers/gtp';
import { readIp, type IpHeader } from './layers/ip';
import { describeLinkType, LINK_LAYERS, READABLE_LINKS } from './layers/link';
import { packetOf } from './layers/transport';

const UDP_HEADER_SIZE = 8;
const LINK_TYPES_NAMED = 4;

export interface Tunnel {
  readonly ip: IpHeader;
  readonly gtp: GtpHeader;
}

/** An IP packet where it was captured. Of a GTP-U packet it is the user's, inside. Good for as long as its frame. */
export interface Sighting {
  readonly packet: Packet;
  readonly ip: IpHeader;
  readonly tunnel: Tunnel | undefined;
  readonly frame: Frame;
  readonly linkEnd: number;
  /** From 1, as Wireshark counts. */
  readonly frameNumber: number;
  /** Milliseconds since the first frame. */
  readonly at: number;
}

export interface PacketsRead extends Omit<FileRead, 'warning'> {
  readonly packets: number;
  readonly tunnelled: number;
  readonly durationMs: number;
  readonly warnings: string[];
}

export async function readPackets(chunks: Chunks, onSighting: (sighting: Sighting) => void): Promise<PacketsRead> {
  const dissector = new Dissector(onSighting);
  const { format, frames, warning } = await readFrames(chunks, (frame) => dissector.take(frame));
  const { packets, tunnelled, durationMs, unreadable, unreadableTypes } = dissector;
  const warnings = warning ? [warning] : [];
  if (unreadable > 0) {
    const types = listInWords([...unreadableTypes].map(describeLinkType));
    if (unreadable === frames) throw new InputError(`the capture has ${types}, and Headroom reads ${READABLE_LINKS}`);
    warnings.push(`Left out ${plural(unreadable, 'frame')} of ${types}, which Headroom cannot read.`);
  }
  return { format, frames, packets, tunnelled, durationMs, warnings };
}

class Dissector {
  packets = 0;
  tunnelled = 0;
  durationMs = 0;
  unreadable = 0;
  readonly unreadableTypes = new Set<number>();
  private frameNumber = 0;
  private startedAt: number | undefined;
  private at = 0;
  private readonly fragments = new Fragments();

  constructor(private readonly onSighting: (sighting: Sighting) => void) {}

  take(frame: Frame): void {
    this.frameNumber += 1;
    if (frame.at !== undefined) this.at = frame.at - (this.startedAt ??= frame.at);
    if (this.at > this.durationMs) this.durationMs = this.at;

    const link = LINK_LAYERS.get(frame.linkType);
    if (!link) {
      this.unreadable += 1;
      if (this.unreadableTypes.size < LINK_TYPES_NAMED) this.unreadableTypes.add(frame.linkType);
      return;
    }
    const linkEnd = link(frame.bytes, frame.start, frame.end);
    if (linkEnd !== undefined) this.takeIp(frame, linkEnd, undefined);
  }

  /** Only the outermost tunnel is opened: one inside it is the UE's own business. */
  private takeIp(frame: Frame, linkEnd: number, tunnel: Tunnel | undefined): void {
    const { bytes } = frame;
    const { at, frameNumber, fragments } = this;
    const ip = tunnel ? readIp(bytes, tunnel.gtp.payload, tunnel.ip.end) : readIp(bytes, linkEnd, frame.end);
    if (!ip) return;
    const first = fragments.firstOf(ip, at);
    // The packet inside was counted with the first fragment.
    if (first?.isTunnel) return;

    const packet = packetOf(bytes, ip, first?.packet);
    const mayBeTunnel = !tunnel && ip.fragmentOffset === 0 && usesGtpPort(packet);
    const gtp = mayBeTunnel ? readGtp(bytes, ip.payload + UDP_HEADER_SIZE, ip.end) : undefined;
    if (ip.moreFragments) fragments.remember(ip, { packet, at, isTunnel: gtp !== undefined });
    if (gtp) return this.takeIp(frame, linkEnd, { ip, gtp });

    this.packets += 1;
    if (tunnel) this.tunnelled += 1;
    this.onSighting({ packet, ip, tunnel, frame, linkEnd, frameNumber, at });
  }
}

function usesGtpPort({ protocol, sourcePort, destinationPort }: Packet): boolean {
  return protocol === PROTOCOLS.UDP && (destinationPort === GTP_U_PORT || sourcePort === GTP_U_PORT);
}
