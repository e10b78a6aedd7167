import ipaddr from 'ipaddr.js';
import { formatAddress, type Address } from '@/server/filters/packet';
import type { UeRule } from '@/server/services/schemas/capture-report';
import type { Conversation, Survey } from './survey';

const NEVER_A_UE = ['unspecified', 'broadcast', 'multicast', 'linkLocal'];
const PRIVATE = ['private', 'carrierGradeNat'];
const FIRST_USER_PORT = 1_024;

export interface FoundUe {
  readonly address: Address;
  readonly foundBy: UeRule;
}

interface End {
  readonly address: Address;
  readonly port: number | undefined;
  readonly range: string;
}

/** Whether an end of a conversation looks like the UE. A test decides only if just one of the two passes it. */
type Test = (end: End) => boolean;

/** The UEs of a capture, busiest first. The tests are tried surest first, on each conversation that has no UE yet. */
export function findUes(survey: Survey): FoundUe[] {
  const pairs = survey.conversations.map(endsOf).filter((ends) => ends.every(mayBeUe));
  const found = new Map<Address, UeRule>();
  for (const end of pairs.flat()) if (survey.marked.has(end.address)) found.set(end.address, 'marked');

  const decide = (rule: UeRule, choose: (sender: End, receiver: End) => End | undefined): void => {
    for (const [sender, receiver] of pairs) {
      if (sender.address === receiver.address || found.has(sender.address) || found.has(receiver.address)) continue;
      const ue = choose(sender, receiver);
      if (ue) found.set(ue.address, rule);
    }
  };
  const tests: [UeRule, Test][] = [
    ['notTunnelEnd', ({ address }) => !survey.tunnelEnds.has(address)],
    ['private', ({ range }) => PRIVATE.includes(range)],
    ['ownsTunnel', ({ address }) => survey.tunnelOwners.has(address)],
    ['client', ({ port = 0 }) => port >= FIRST_USER_PORT],
  ];
  for (const [rule, passes] of tests) decide(rule, (...ends) => theOnly(ends, passes));
  const farEnds = new Set(
    pairs.flatMap((ends) => (ends.some((end) => found.has(end.address)) ? ends : [])).map(addressOf),
  );
  decide('sharesFarEnd', (...ends) => theOnly(ends, ({ address }) => !farEnds.has(address)));
  decide('spokeFirst', (sender) => sender);

  const packets = countPackets(survey.conversations);
  return Array.from(found, ([address, foundBy]) => ({ address, foundBy })).sort(
    (a, b) => (packets.get(b.address) ?? 0) - (packets.get(a.address) ?? 0),
  );
}

function endsOf({ first }: Conversation): [sender: End, receiver: End] {
  return [endAt(first.source, first.sourcePort), endAt(first.destination, first.destinationPort)];
}

function endAt(address: Address, port: number | undefined): End {
  return { address, port, range: ipaddr.parse(formatAddress(address)).range() };
}

function addressOf({ address }: End): Address {
  return address;
}

function mayBeUe({ range }: End): boolean {
  return !NEVER_A_UE.includes(range);
}

function theOnly(ends: readonly End[], passes: Test): End | undefined {
  const passing = ends.filter(passes);
  return passing.length === 1 ? passing[0] : undefined;
}

function countPackets(conversations: readonly Conversation[]): Map<Address, number> {
  const counts = new Map<Address, number>();
  for (const { first, packets } of conversations) {
    for (const address of [first.source, first.destination]) counts.set(address, (counts.get(address) ?? 0) + packets);
  }
  return counts;
}
