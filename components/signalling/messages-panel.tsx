import { ArrowLeft, ArrowRight } from 'lucide-react';
import { parseAsBoolean, parseAsStringLiteral, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Dialog } from '@/components/ui/dialog';
import { Checkbox } from '@/components/ui/form';
import { Link } from '@/components/ui/link';
import { Panel } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount } from '@/lib/units';
import { INTERFACES } from '@/server/services/schemas/diameter';
import { MessageView, useOpenMessage } from './message-view';
import { EVERY_SECOND, ExportButton, formatPreciseTime, Gist, InterfaceMark, type Message } from './parts';

const CHOICES = ['All', ...INTERFACES] as const;
const SEARCH = { on: parseAsStringLiteral(CHOICES).withDefault('All'), errors: parseAsBoolean.withDefault(false) };

export function MessagesPanel(): ReactNode {
  const hold = useHold();
  const [{ on, errors }, setSearch] = useQueryStates(SEARCH);
  const [openId, open] = useOpenMessage();
  const filter = { interface: on === 'All' ? undefined : on, errorsOnly: errors };
  const query = useLiveQuery(api.signalling.messages.queryOptions({ ...filter, limit: 100 }), {
    ...EVERY_SECOND,
    held: hold.held || openId !== null,
  });
  const actions = (
    <>
      <HoldButton hold={hold} what="messages" />
      <Checkbox
        label="Errors"
        className="text-muted text-xs"
        checked={errors}
        onChange={({ target }) => void setSearch({ errors: target.checked })}
      />
      <Segmented
        label="Interface"
        value={on}
        options={CHOICES.map((value) => ({ value, label: value }))}
        onChange={(value) => void setSearch({ on: value })}
      />
      <ExportButton filter={filter} size="sm" />
    </>
  );
  return (
    <Panel title="Messages" hint={query.data && `${formatCount(query.data.total)} kept`} actions={actions}>
      <div className="flex h-120 flex-col *:overflow-y-auto" {...hold.area}>
        <QueryView query={query}>
          {({ items }) =>
            items.length === 0 ? (
              <EmptyState title="No such messages">They appear here as they pass.</EmptyState>
            ) : (
              <MessageTable messages={items} onOpen={open} />
            )
          }
        </QueryView>
      </div>
      {openId !== null && (
        <Dialog placement="side" title="Message" className="max-w-2xl" onClose={() => open(null)}>
          <MessageView id={openId} />
        </Dialog>
      )}
    </Panel>
  );
}

function MessageTable({ messages, onOpen }: { messages: readonly Message[]; onOpen: (id: number) => void }): ReactNode {
  return (
    <Table label="Recent messages" className="min-w-176 table-fixed">
      <thead className="bg-surface sticky top-0">
        <tr>
          <Th className="w-28">Time</Th>
          <Th className="w-28">Message</Th>
          <Th className="w-47 2xl:w-72">Peer</Th>
          <Th>Says</Th>
          <Th className="w-38">Ladder of UE</Th>
        </tr>
      </thead>
      <tbody>
        {messages.map((message) => {
          const { id, at, name, direction, peer, ue, ueRef } = message;
          const Arrow = direction === 'in' ? ArrowLeft : ArrowRight;
          return (
            <Row
              key={id}
              className="cursor-pointer *:h-8"
              onClick={({ target }) => (target as Element).closest('a') ?? onOpen(id)}
            >
              <Td className="text-muted tabular-nums">{formatPreciseTime(at)}</Td>
              <Td className="truncate">
                <button type="button" className="flex items-center rounded-xs font-medium">
                  <span className="flex w-12">
                    <InterfaceMark name={message.interface} />
                  </span>{' '}
                  {name}
                </button>
              </Td>
              <Td className="truncate" title={peer}>
                <Arrow
                  role="img"
                  aria-label={direction === 'in' ? 'from' : 'to'}
                  className="text-faint mr-1.5 inline size-3"
                />
                {peer ?? 'Not yet a peer'}
              </Td>
              <Td className="truncate">
                <Gist message={message} />
              </Td>
              <Td className="truncate">
                {ueRef && (
                  <Link href={routes.signalling({ ue: ueRef })} className="link tabular-nums">
                    {ue}
                  </Link>
                )}
              </Td>
            </Row>
          );
        })}
      </tbody>
    </Table>
  );
}
