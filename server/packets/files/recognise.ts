import { isUtf8 } from 'node:buffer';
import { InputError } from '@/lib/input-error';
import type { Container, FrameHandler } from './frame';
import { Pcap } from './pcap';
import { Pcapng } from './pcapng';

export const MAGIC_SIZE = 4;

const UNPACK = 'Unpack it first: only gzip is read as it is';
const CONVERT = 'Convert it with editcap -F pcapng';
const SAVE = 'Save the packets themselves, with tcpdump -w or from Wireshark';

/** What people mistake for a capture, by its first bytes in hex. */
const LOOKALIKES = [
  { magic: /^504b0304/, what: 'a zip archive', remedy: UNPACK },
  { magic: /^(28b52ffd|fd377a58|425a68|04224d18|377abcaf)/, what: 'a compressed file', remedy: UNPACK },
  { magic: /^1f8b/, what: 'gzipped twice', remedy: 'Unpack it once' },
  { magic: /^.{514}7573746172/, what: 'a tar archive', remedy: UNPACK },
  { magic: /^736e6f6f70/, what: 'a snoop capture', remedy: CONVERT },
  { magic: /^474d4255/, what: 'a Network Monitor capture', remedy: CONVERT },
  { magic: /^(a1b2cd34|34cdb2a1)/, what: 'a modified pcap', remedy: CONVERT },
  { magic: /^(fffe|feff)/, what: 'UTF-16 text, as PowerShell makes of whatever is redirected with >', remedy: SAVE },
];

export function recognise(head: Buffer, onFrame: FrameHandler): Container {
  const container = Pcapng.recognise(head, onFrame) ?? Pcap.recognise(head, onFrame);
  if (!container) throw notACapture(head);
  return container;
}

export function notACapture(head: Buffer): InputError {
  return new InputError(
    head.length === 0 ? 'the file is empty' : `this is not a pcap or pcapng capture: ${describe(head)}`,
  );
}

function describe(head: Buffer): string {
  const hex = head.toString('hex', 0, 512);
  const lookalike = LOOKALIKES.find(({ magic }) => magic.test(hex));
  if (lookalike) return `it is ${lookalike.what}. ${lookalike.remedy}`;
  const start = head.subarray(0, 16);
  const isText = isUtf8(start) && !/[^\P{Cc}\s]/u.test(start.toString());
  return isText ? `it is text. ${SAVE}` : `it starts with 0x${hex.slice(0, 8)}`;
}
