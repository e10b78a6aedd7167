import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { FilterForms } from '@/components/filters/filter-forms';
import { FilterTable, type FilterColumn } from '@/components/filters/filter-table';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Panel, PanelBody } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, plural } from '@/lib/units';
import { packetInWords } from '@/server/filters/schemas/words';
import {
  missInWords,
  unlistedMisses,
  type CaughtFilter,
  type UeReport,
} from '@/server/services/schemas/capture-report';
import { Timeline } from './timeline';

const CAUGHT: FilterColumn<CaughtFilter> = {
  title: 'Packets caught',
  numeric: true,
  cell: ({ caught }) => formatCount(caught),
};

export function UeView({ id, place, slots }: { id: string; place: number; slots: number }): ReactNode {
  const query = useQuery(api.captures.ue.queryOptions({ id, place }, { placeholderData: keepPreviousData }));
  return (
    <QueryView query={query} placeholderClass="h-96">
      {(ue) => (
        <>
          {ue.steps.length > 0 && <Timeline key={ue.address} ue={ue} slots={slots} />}
          <FinalTemplate ue={ue} slots={slots} />
          {ue.missed.length > 0 && <Missed ue={ue} />}
        </>
      )}
    </QueryView>
  );
}

function FinalTemplate({ ue, slots }: { ue: UeReport; slots: number }): ReactNode {
  const { address, filters, tft, qfis, rqiPackets, uplinkPackets } = ue;
  const labels = qfis.length > 0 && (
    <span className="text-faint text-xs">
      Its packets carry <Term name="QFI" /> {qfis.join(', ')}
      {rqiPackets > 0 && `; reflective QoS is asked for in ${formatCount(rqiPackets)}`}
    </span>
  );
  return (
    <Panel title="Final TFT" hint={`${address}, ${filters.length} of ${plural(slots, 'slot')}`} actions={labels}>
      {filters.length === 0 ? (
        <EmptyState title="It has no filters" className="pt-4">
          {uplinkPackets === 0
            ? 'Filters are learnt from the uplink, and the capture has none from this address.'
            : 'Its uplink lacks the components that learning uses, or its filters have expired.'}
        </EmptyState>
      ) : (
        <>
          <FilterTable label="Final TFT" filters={filters} columns={[CAUGHT]} />
          <PanelBody className="border-t pt-4">
            <FilterForms filters={filters} operations={tft} />
          </PanelBody>
        </>
      )}
    </Panel>
  );
}

function Missed({ ue }: { ue: UeReport }): ReactNode {
  const unlisted = unlistedMisses(ue);
  return (
    <Panel title="Downlink that was missed" hint="It would fall to the default bearer">
      <Table label="Downlink that was missed">
        <thead>
          <tr>
            <Th>Flow</Th>
            <Th>Why</Th>
            <Th numeric>First frame</Th>
            <Th numeric>Packets</Th>
          </tr>
        </thead>
        <tbody>
          {ue.missed.map((flow) => (
            <Row key={flow.firstFrame}>
              <Td>{packetInWords(flow.packet)}</Td>
              <Td className="text-muted first-letter:uppercase">{missInWords(flow)}</Td>
              <Td numeric>{flow.firstFrame}</Td>
              <Td numeric>{formatCount(flow.packets)}</Td>
            </Row>
          ))}
          {unlisted > 0 && (
            <Row>
              <Td colSpan={3} className="text-muted">
                Other flows
              </Td>
              <Td numeric>{formatCount(unlisted)}</Td>
            </Row>
          )}
        </tbody>
      </Table>
    </Panel>
  );
}
