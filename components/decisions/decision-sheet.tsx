import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { KIND_NAMES } from '@/components/domain/causes';
import { CellLink, PolicyLink, SubscriberLink } from '@/components/domain/links';
import { arpInWords, CriticalBadge, RatePair } from '@/components/domain/qos';
import { Term } from '@/components/domain/term';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { formatFullTime } from '@/components/live/time';
import { ActionBadge } from '@/components/signalling/actions-panel';
import { Badge } from '@/components/ui/badge';
import { Dialog } from '@/components/ui/dialog';
import { Fact, Facts } from '@/components/ui/figures';
import { Notice } from '@/components/ui/states';
import { DecisionFacts } from './decision-facts';
import { useEnforcement } from './enforcement';
import { isCriticalLoss, outcomeInWords, OutcomeMark, type DecisionItem } from './outcome';
import { useOpenDecision } from './selection';

export function DecisionSheet(): ReactNode {
  const [id, open] = useOpenDecision();
  const query = useQuery(api.history.decision.queryOptions({ id: id ?? 0 }, { enabled: id !== null }));
  if (id === null) return null;
  const title = query.data
    ? `${query.data.subject.service} ${KIND_NAMES[query.data.kind].toLowerCase()}`
    : `Decision ${id}`;
  return (
    <Dialog placement="side" title={title} onClose={() => open(null)}>
      <QueryView query={query}>{(decision) => <Explanation decision={decision} />}</QueryView>
    </Dialog>
  );
}

function Explanation({ decision }: { decision: DecisionItem }): ReactNode {
  const { subject, ueRef } = decision;
  const action = useEnforcement([decision])(decision.id);
  return (
    <div className="flex flex-col gap-5">
      <div className="text-muted -mt-2 flex flex-wrap items-center gap-2">
        <OutcomeMark decision={decision} /> {outcomeInWords(decision, action?.status)} · {formatFullTime(decision.at)}
        {subject.critical && <CriticalBadge lost={isCriticalLoss(decision)} />}
      </div>
      {action?.status === 'FAILED' && (
        <Notice tone="warning">The gateway did not carry this out. {action.problem}</Notice>
      )}
      <p className="bg-raised rounded-lg p-4 text-[0.9375rem] leading-relaxed wrap-anywhere">{decision.explanation}</p>
      <Section title="Why">
        <Fact label="Cell">
          <CellLink cell={decision.cell} />
        </Fact>
        <Fact label="Policy">
          <PolicyLink policy={decision.policy} pinned />
        </Fact>
        <DecisionFacts decision={decision} />
        {action && (
          <Fact label="Gateway">
            {action.gateway} <ActionBadge status={action.status} />
          </Fact>
        )}
      </Section>
      <Section title="Who and what">
        <Fact label={<Term name="IMSI" />}>
          <SubscriberLink ueRef={ueRef}>{subject.ue}</SubscriberLink>
        </Fact>
        {subject.bearer && (
          <Fact label={<Term name="Bearer" />}>
            <SubscriberLink ueRef={ueRef}>{subject.bearer}</SubscriberLink>
            {subject.wholeSession && <Badge>Default</Badge>}
          </Fact>
        )}
        <Fact label={<Term name="QCI" />}>
          {subject.qci} <Badge>{subject.gbr ? 'GBR' : 'Non-GBR'}</Badge>
        </Fact>
        <Fact label={<Term name="ARP" />}>{arpInWords(subject.arp)}</Fact>
        <Fact label="Rate">
          <RatePair rates={subject} />
        </Fact>
        <Fact label={<Term name="Session" />}>{subject.session}</Fact>
        {subject.flows.length > 0 && <Fact label={<Term name="Flow">Flows</Term>}>{subject.flows.join(', ')}</Fact>}
      </Section>
    </div>
  );
}

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <h3 className="mb-2.5 border-b pb-1.5 font-semibold">{title}</h3>
      <Facts className="grid-cols-[7rem_minmax(0,1fr)]">{children}</Facts>
    </div>
  );
}
