import { formatRate, plural } from '@/lib/units';
import { describeRow } from '../schemas/policy-words';
import type { Decision, ReportedFacts } from './decision';
import { did, policyInWords } from './words';

export function explainReported(decision: Decision, facts: ReportedFacts): string {
  const { reported, row } = facts;
  const nearest = row.level === reported.level ? '' : `, for which level ${row.level} is the nearest row`;
  const opening = `Level ${reported.level} was reported over Np for this UE by ${reported.by}${nearest}.`;
  return `${opening} ${policyInWords(decision)} ${explainRule(decision, facts)}`;
}

function explainRule(decision: Decision, facts: ReportedFacts): string {
  const { row } = facts;
  const { arp, wholeSession } = decision.subject;
  switch (facts.cause) {
    case 'BARRED':
      return (
        `bars new ${describeRow(row)} at that level. ` +
        `This one ${decision.kind === 'REFUSAL' ? 'would have had' : 'had'} ARP ${facts.effectiveArp.level}.`
      );
    case 'THROTTLED':
      return (
        `covers ${describeRow(row)} at that level. Np gives no load to stop at, so this one, ARP ${arp.level}, ` +
        `${did(decision, 'was', 'been')} slowed to ${formatRate(facts.toKbps)} until the level clears.`
      );
    case 'CONGESTION':
      return (
        `lets that level drop ${describeRow(row)}. One report may drop ${plural(facts.maxDrops, 'bearer')}, ` +
        `worst first, and this one had ARP ${arp.level}.` +
        (wholeSession ? ` It was a default bearer, so its session ${did(decision, 'ended')}.` : '')
      );
  }
}
