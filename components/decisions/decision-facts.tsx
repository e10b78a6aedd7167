import type { ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { CellLink, SubscriberLink } from '@/components/domain/links';
import { arpInWords, DIRECTION_NAMES, RatePair } from '@/components/domain/qos';
import { Fact } from '@/components/ui/figures';
import { formatCount, formatPct } from '@/lib/units';
import { describeBreaches } from '@/server/engine/schemas/metrics';
import type { DecisionItem } from './outcome';

/** Whichever facts this kind of decision carries, as rows of a list. */
export function DecisionFacts({ decision: { facts, displacedByRef, subject } }: { decision: DecisionItem }): ReactNode {
  const capacity = facts.cause === 'HANDOVER' ? facts.obstacle : 'averted' in facts ? facts.averted : facts;
  return (
    <>
      {'load' in facts && (
        <Fact label="Load">
          {formatPct(facts.load.pct)} {DIRECTION_NAMES[facts.load.direction]}
          <LevelBadge level={'cellLevel' in facts ? facts.cellLevel : facts.row.level} />
        </Fact>
      )}
      {'breaches' in facts && facts.breaches && <Fact label="Triggered by">{describeBreaches(facts.breaches)}</Fact>}
      {'row' in facts && (
        <Fact label="Row matched">
          Level {facts.row.level}: enters at {formatPct(facts.row.enterPct)}, ends below {formatPct(facts.row.exitPct)}
        </Fact>
      )}
      {'rank' in facts && (
        <Fact label="Rank">
          {formatCount(facts.rank)} of {formatCount(facts.candidates)} that could go
        </Fact>
      )}
      {'estimatedAfterPct' in facts && (
        <Fact label="Relief">
          {facts.blind
            ? 'Could not be estimated'
            : `${formatPct(facts.estimatedBeforePct)} to ${formatPct(facts.estimatedAfterPct)}, estimated`}
        </Fact>
      )}
      {'displacedBy' in facts && displacedByRef && (
        <Fact label="Displaced by">
          {facts.displacedBy.service}, ARP {facts.displacedBy.arp.level}
          <SubscriberLink ueRef={displacedByRef}>{facts.displacedBy.bearer}</SubscriberLink>
        </Fact>
      )}
      {facts.cause === 'MANUAL' && facts.by && <Fact label="Pre-empted by">{facts.by}</Fact>}
      {'fromCell' in facts && (
        <Fact label="Came from">
          <CellLink cell={facts.fromCell} />
        </Fact>
      )}
      {'shortfall' in capacity && (
        <Fact label="Budget short by">
          <RatePair rates={capacity.shortfall} />
        </Fact>
      )}
      {'limit' in capacity && <Fact label="Limit per UE">{capacity.limit}</Fact>}
      {'effectiveArp' in facts && facts.effectiveArp.level !== subject.arp.level && (
        <Fact label="Shared ARP">{arpInWords(facts.effectiveArp)}</Fact>
      )}
    </>
  );
}
