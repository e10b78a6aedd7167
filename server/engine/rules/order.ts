import type { QciRow } from '../schemas/policy';
import type { Bearer } from '../state/model';

type BearerOrder = (a: Bearer, b: Bearer) => number;

/** Worst ARP, then worst QCI priority, then the largest (so that fewest users are hurt), then the newest. */
export function whoGoesFirst(rulebook: { readonly qciOf: (bearer: Bearer) => QciRow }): BearerOrder {
  return (a, b) =>
    b.arp.level - a.arp.level ||
    rulebook.qciOf(b).priority - rulebook.qciOf(a).priority ||
    b.dlKbps + b.ulKbps - (a.dlKbps + a.ulKbps) ||
    b.serial - a.serial;
}
