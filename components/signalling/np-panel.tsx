import type { ReactNode } from 'react';
import { Meter } from '@/components/ui/figures';
import { Panel, PanelBody } from '@/components/ui/panel';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, plural } from '@/lib/units';
import type { Status } from './parts';

const COUNTS = [
  ['reportsCarried', 'Reports'],
  ['nrrsSent', 'Single (NRR)'],
  ['arrsSent', 'Aggregated (ARR)'],
  ['queued', 'Queued'],
  ['retried', 'Retried'],
  ['failed', 'Failed'],
] as const;

export function NpPanel({ np }: { np: Status['np'] }): ReactNode {
  const bars = [
    { label: 'Reports carried', count: np.reportsCarried, colour: undefined },
    { label: 'Messages sent', count: np.nrrsSent + np.arrsSent, colour: 'var(--accent)' },
  ];
  const hint = `Since Diameter started: ${formatCount(np.queued)} queued, ${formatCount(np.failed)} failed, ${formatCount(np.reportsReceived)} received`;
  return (
    <Panel title="Congestion reports over Np" hint={hint}>
      {np.reportsCarried === 0 ? (
        <PanelBody className="text-faint">
          None sent yet. With reporting turned on in Settings, they go out when a cell changes level.
        </PanelBody>
      ) : (
        <PanelBody className="grid grid-cols-[auto_auto_minmax(0,1fr)] items-center gap-x-4 gap-y-1.5">
          {bars.map(({ label, count, colour }) => (
            <div key={label} className="contents">
              <span className="text-muted">{label}</span>
              <span className="text-right font-semibold tabular-nums">{formatCount(count)}</span>
              <Meter pct={(100 * count) / np.reportsCarried} colour={colour} className="h-2.5" />
            </div>
          ))}
        </PanelBody>
      )}
      {np.pcrfs.length > 0 && (
        <Table label="Reports by PCRF">
          <thead>
            <tr>
              <Th>PCRF</Th>
              <Th>Takes</Th>
              {COUNTS.map(([key, label]) => (
                <Th key={key} numeric>
                  {label}
                </Th>
              ))}
            </tr>
          </thead>
          <tbody>
            {np.pcrfs.map((pcrf) => (
              <Row key={pcrf.host}>
                <Td>
                  <div className="font-medium">{pcrf.host}</div>
                  {pcrf.lastProblem && <div className="text-warning text-xs whitespace-normal">{pcrf.lastProblem}</div>}
                </Td>
                <Td className="text-muted">
                  {pcrf.aggregates
                    ? `Up to ${formatCount(pcrf.maxReports)} a message, ${plural(pcrf.lanes, 'lane')}`
                    : 'Single reports only'}
                </Td>
                {COUNTS.map(([key]) => (
                  <Td key={key} numeric>
                    {formatCount(pcrf[key])}
                  </Td>
                ))}
              </Row>
            ))}
          </tbody>
        </Table>
      )}
    </Panel>
  );
}
