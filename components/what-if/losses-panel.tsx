import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, formatRate, plural } from '@/lib/units';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import type { Losses } from '@/server/services/schemas/what-if';
import { formatShare } from './words';

const COLUMNS = [
  ['dropped', 'Dropped'],
  ['throttled', 'Throttled'],
  ['refused', 'Refused'],
] as const;

function Counts({ losses }: { losses: Losses }): ReactNode {
  return COLUMNS.map(([key]) => (
    <Td key={key} numeric className={losses[key] === 0 ? 'text-faint' : undefined}>
      {formatCount(losses[key])}
    </Td>
  ));
}

export function LossesPanel({ run: { summary } }: { run: StoredWhatIf }): ReactNode {
  const { services, total, congestedSamples, modelledSamples, secondsPerSample, assumed } = summary.modelled;
  return (
    <Panel title="Drops by service" hint={<Badge tone="accent">Modelled</Badge>}>
      {modelledSamples < congestedSamples && (
        <Notice className="mx-4 mb-1 text-xs">
          Scaled up from {formatShare(modelledSamples, congestedSamples)} of{' '}
          {plural(congestedSamples, 'congested sample')}, drawn by lot. Replay fewer cells to model them all, and to see
          each cell’s counts.
        </Notice>
      )}
      {services.length === 0 ? (
        <EmptyState title="Nobody is dropped, throttled or refused">
          {congestedSamples === 0
            ? 'No cell reaches a level.'
            : 'The levels that are reached match no modelled bearer.'}
        </EmptyState>
      ) : (
        <Table label="Modelled drops by service">
          <thead>
            <tr>
              <Th>Service</Th>
              {COLUMNS.map(([key, name]) => (
                <Th key={key} numeric>
                  {name}
                </Th>
              ))}
            </tr>
          </thead>
          <tbody className="[&_td]:h-7">
            {services.map((each) => (
              <Row key={each.service}>
                <Td className="max-w-32 truncate sm:max-w-56" title={each.service}>
                  {each.service}
                </Td>
                <Counts losses={each} />
              </Row>
            ))}
            <Row className="font-semibold">
              <Td>All services</Td>
              <Counts losses={total} />
            </Row>
          </tbody>
        </Table>
      )}
      {congestedSamples > 0 && (
        <p className="text-faint mt-auto border-t px-4 py-2.5 text-xs">
          The bearers are invented to add up to the load, with one report and up to {secondsPerSample} s of traffic for
          each congested sample. Refusals count every try. Use these counts to compare policies, not as a forecast.{' '}
          {assumed.cells > 0 &&
            `For ${plural(assumed.cells, 'cell')} of unknown capacity, ${formatRate(assumed.dlKbps)} down and ${formatRate(assumed.ulKbps)} up are assumed.`}
        </p>
      )}
    </Panel>
  );
}
