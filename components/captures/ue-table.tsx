import { useState, type ReactNode } from 'react';
import { Slots } from '@/components/filters/learning-step';
import { cn } from '@/components/ui/cn';
import { SearchInput } from '@/components/ui/form';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, plural } from '@/lib/units';
import { UE_RULES, type UeSummary } from '@/server/services/schemas/capture-report';
import { CaughtShare } from './parts';

const PAGE_SIZE = 6;

interface UeTableProps {
  ues: readonly UeSummary[];
  slots: number;
  chosen: number;
  onChoose: (address: string) => void;
}

export function UeTable({ ues, slots, chosen, onChoose }: UeTableProps): ReactNode {
  const [{ search, page }, setView] = useState({ search: '', page: Math.floor(chosen / PAGE_SIZE) });
  const found = ues.filter(({ address }) => address.includes(search.trim().toLowerCase()));
  const isLong = ues.length > PAGE_SIZE;
  const turnTo = (next: number): (() => void) | undefined =>
    next >= 0 && next * PAGE_SIZE < found.length ? () => setView({ search, page: next }) : undefined;
  const searchBox = isLong && (
    <SearchInput
      aria-label="Find a UE"
      placeholder="Address"
      value={search}
      onChange={({ target }) => setView({ search: target.value, page: 0 })}
    />
  );
  return (
    <Panel title="UEs" hint={ues.length > 1 && 'Choose one to see its filters'} actions={searchBox}>
      <Table label="UEs">
        <thead>
          <tr>
            <Th>Address</Th>
            <Th>Downlink caught</Th>
            <Th numeric>Up</Th>
            <Th numeric>Down</Th>
            <Th className="pl-6">Slots</Th>
            <Th numeric>Merges</Th>
            <Th className="pl-6">Taken for a UE because</Th>
          </tr>
        </thead>
        <tbody>
          {found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map((ue) => (
            <Row key={ue.address} className={cn(ue === ues[chosen] && 'bg-accent/5')}>
              <Td className={cn('font-medium', ue === ues[chosen] && 'shadow-[inset_2px_0_var(--accent)]')}>
                <button aria-pressed={ue === ues[chosen]} className="link" onClick={() => onChoose(ue.address)}>
                  {ue.address}
                </button>
              </Td>
              <Td>
                <CaughtShare traffic={ue} />
              </Td>
              <Td numeric>{formatCount(ue.uplinkPackets)}</Td>
              <Td numeric>{formatCount(ue.downlinkPackets)}</Td>
              <Td className="pl-6">
                <Slots used={ue.slotsUsed} slots={slots} />
              </Td>
              <Td numeric>{formatCount(ue.changes.merged)}</Td>
              <Td className="text-muted pl-6">{UE_RULES[ue.foundBy]}</Td>
            </Row>
          ))}
        </tbody>
      </Table>
      {isLong && <Pager summary={plural(found.length, 'UE')} onPrevious={turnTo(page - 1)} onNext={turnTo(page + 1)} />}
    </Panel>
  );
}
