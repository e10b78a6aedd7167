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
const LOOKALIKES: [magic: RegExp, what: string, remedy: string][] = [
  [/^504b0304/, 'a zip archive', UNPACK],
  [/^(28b52ffd|fd377a58|425a68|04224d18|377abcaf)/, 'a compressed file', UNPACK],
  [/^1f8b/, 'gzipped twice', 'Unpack it once'],
  [/^.{514}7573746172/, 'a tar archive', UNPACK],
  [/^736e6f6f70/, 'a snoop capture', CONVERT],
  [/^474d4255/, 'a Network Monitor capture', CONVERT],
  [/^(a1b2cd34|34cdb2a1)/, 'a modified pcap', CONVERT],
  [/^(fffe|feff)/, 'UTF-16 text, as PowerShell makes of whatever is redirected with >', SAVE],
];

export function recognise(head: Buffer, onFrame: FrameHandler): Container {
  const container = Pcapng.recognise(head, onFrame) ?? Pcap.recognise(head, onFrame);
  if (!container) throw notACapture(head);
  return container;
}

export function notACapture(head: Buffer): InputError {
  if (head.length === 0) return new InputError('the file is empty');
  const hex = head.toString('hex', 0, 512);
  const [, what, remedy = ''] = LOOKALIKES.find(([magic]) => magic.test(hex)) ?? [];
  const start = head.subarray(0, 16);
  const isText = isUtf8(start) && !/[^\P{Cc}\s]/u.test(start.toString());
  const cause = what
    ? `it is ${what}. ${remedy}`
    : isText
      ? `it is text. ${SAVE}`
      : `it starts with 0x${hex.slice(0, 8)}`;
  return new InputError(`this is not a pcap or pcapng capture: ${cause}`);
}
