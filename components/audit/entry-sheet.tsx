import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { formatFullTime } from '@/components/live/time';
import { Badge } from '@/components/ui/badge';
import { Dialog } from '@/components/ui/dialog';
import { Fact, Facts } from '@/components/ui/figures';
import { Th } from '@/components/ui/table';
import { differenceOf } from './difference';
import { kindInWords } from './words';

const VALUE_CLASS = 'box-decoration-clone rounded px-1.5 py-0.5 no-underline';

export function EntrySheet({ id, onClose }: { id: number; onClose: () => void }): ReactNode {
  const query = useQuery(api.accounts.audit.entry.queryOptions({ id }));
  return (
    <Dialog
      title={query.data?.target ?? 'Audit entry'}
      description={query.data?.summary}
      placement="side"
      className="max-w-xl"
      onClose={onClose}
    >
      <QueryView query={query}>
        {({ at, actorName, action, before, after }) => (
          <>
            <Facts>
              <Fact label="Who">{actorName}</Fact>
              <Fact label="When">{formatFullTime(at)}</Fact>
              <Fact label="Kind">
                <Badge>{kindInWords(action)}</Badge>
              </Fact>
            </Facts>
            <Difference before={before} after={after} />
          </>
        )}
      </QueryView>
    </Dialog>
  );
}

function Difference({ before, after }: { before: unknown; after: unknown }): ReactNode {
  const changes = differenceOf(before, after);
  if (changes.length === 0) return null;
  const parts = [...new Set(['', ...changes.map(({ part }) => part)])];
  const none = <span className="text-faint px-1.5">Not set</span>;
  return (
    <div role="group" aria-label="What changed" tabIndex={0} className="mt-5 overflow-hidden rounded-lg border">
      <table className="w-full table-fixed wrap-anywhere">
        <thead>
          <tr>
            <Th className="w-2/5">Field</Th>
            {Boolean(before) && <Th>Before</Th>}
            {Boolean(after) && <Th>After</Th>}
          </tr>
        </thead>
        {parts.map((part) => (
          <tbody key={part}>
            {part && (
              <tr className="bg-raised/60 border-t">
                <th
                  scope="rowgroup"
                  colSpan={before && after ? 3 : 2}
                  className="px-4 py-1.5 text-left text-xs font-semibold"
                >
                  {part}
                </th>
              </tr>
            )}
            {changes
              .filter((change) => change.part === part)
              .map((change) => (
                <tr key={change.field} className="border-t align-top *:py-2">
                  <th scope="row" className="text-muted pr-2 pl-4 text-left font-normal">
                    {change.field}
                  </th>
                  {Boolean(before) && (
                    <td className="pr-2">
                      {change.before === undefined ? (
                        none
                      ) : (
                        <del className={`${VALUE_CLASS} bg-danger/10`}>{change.before}</del>
                      )}
                    </td>
                  )}
                  {Boolean(after) && (
                    <td className="pr-2">
                      {change.after === undefined ? (
                        none
                      ) : (
                        <ins className={`${VALUE_CLASS} bg-good/10`}>{change.after}</ins>
                      )}
                    </td>
                  )}
                </tr>
              ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
