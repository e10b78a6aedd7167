import type { ReactNode } from 'react';
import { Tooltip } from '@/components/ui/tooltip';

const GLOSSARY = {
  ARP: 'Allocation and retention priority: who keeps a bearer when there is not room for all. 1 is best, 15 worst.',
  QCI: 'QoS class identifier (5QI in 5G): the kind of traffic. It sets whether a rate is guaranteed, and the scheduling priority.',
  'QCI priority': 'The scheduling priority of a QCI. Lower is better: 0.5 to 9 in LTE, 5 to 90 in 5G.',
  GBR: 'Guaranteed bit rate. The cell reserves it out of its GBR budget. Non-GBR traffic shares what is left.',
  UM: 'Unacknowledged mode: no resending, for live voice and video. Most devices can hold only three UM bearers.',
  UE: 'User equipment: a phone, radio or meter, named by its IMSI.',
  IMSI: "The number that identifies a subscriber's SIM.",
  APN: 'Access point name: the data network that a session connects to.',
  Session: "One device's connection to one data network. It ends if its default bearer does.",
  Bearer: 'What the radio carries and what gets dropped: one or more flows that are treated alike.',
  Flow: "One service's traffic: a call, a talk group, a video.",
  TFT: 'Traffic flow template: the packet filters that say which packets ride a bearer.',
  Precedence: 'The order in which filters are tried. The lowest goes first, and the first match wins.',
  QFI: 'QoS flow identifier: the label that tells a 5G packet’s flow, carried in its tunnel header.',
  Level: 'How congested a cell is. Each level of a policy says which bearers may be dropped or barred.',
  Sharing:
    'Flows of one sharing group all get the best ARP among them and ride one bearer per QCI, so a new one needs no free slot.',
  Critical: 'A mission-critical QCI (65, 67, 69, 70), or ARP 3 or better.',
  Observing: 'The cell admits everything and drops nothing. It only records what it would have done.',
  Throttled: 'Slowed to a set rate instead of dropped. Rates come back step by step once the cell is clear.',
  Modelled: "Not measured: the sum of the bearers' rates as a share of the cell's capacity.",
} as const;

export type TermName = keyof typeof GLOSSARY;

/** A word of the trade, which explains itself on hover or focus. */
export function Term({ name, children }: { name: TermName; children?: ReactNode }): ReactNode {
  return (
    <Tooltip content={GLOSSARY[name]}>
      <span
        tabIndex={0}
        className="decoration-faint cursor-help rounded-xs underline decoration-dotted underline-offset-3"
      >
        {children ?? name}
      </span>
    </Tooltip>
  );
}
