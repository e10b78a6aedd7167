import { useQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { parseAsInteger, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Badge } from '@/components/ui/badge';
import { plural } from '@/lib/units';
import type { AvpNode } from '@/server/diameter/trace/tree';
import { formatPreciseTime, InterfaceMark } from './parts';

/** Longer lists of IMSIs start folded. */
const MOST_UNFOLDED = 12;

export function useOpenMessage(): [id: number | null, open: (id: number | null) => void] {
  const [id, setId] = useQueryState('message', parseAsInteger);
  return [id, (next) => void setId(next)];
}

export function MessageView({ id }: { id: number }): ReactNode {
  const query = useQuery(api.signalling.message.queryOptions({ id }));
  const hex = (value: number): string => value.toString(16).padStart(8, '0');
  return (
    <QueryView query={query}>
      {({ command, direction, peer = 'a stranger', at, flags, octets, hopByHop, endToEnd, avps, ...message }) => (
        <>
          <div className="flex flex-wrap items-center gap-2">
            <h3 className="font-semibold">{command}</h3>
            <InterfaceMark name={message.interface} />
            {flags.map((flag) => (
              <Badge key={flag} tone={flag === 'error' ? 'danger' : 'outline'} className="capitalize">
                {flag}
              </Badge>
            ))}
          </div>
          <p className="text-muted mt-1 wrap-anywhere">
            {direction === 'in' ? 'From' : 'To'} {peer} at {formatPreciseTime(at)}
          </p>
          <p className="text-faint mb-3 border-b pb-3 text-xs">
            {plural(octets, 'octet')} · hop-by-hop {hex(hopByHop)} · end-to-end {hex(endToEnd)}
          </p>
          {avps ? <Tree avps={avps} /> : <p className="text-danger">Its AVPs are malformed, and cannot be shown.</p>}
        </>
      )}
    </QueryView>
  );
}

function Tree({ avps }: { avps: readonly AvpNode[] }): ReactNode {
  return (
    <ul>
      {avps.map((avp, index) => (
        <li key={index}>{(avp.children ?? avp.imsis) ? <Group avp={avp} /> : <Line avp={avp} />}</li>
      ))}
    </ul>
  );
}

function Group({ avp }: { avp: AvpNode }): ReactNode {
  const { children = [], imsis = [] } = avp;
  return (
    <details open={imsis.length <= MOST_UNFOLDED} className="[&[open]>summary>svg]:rotate-90">
      <summary className="hover:bg-raised/60 relative block cursor-pointer rounded-xs [&::-webkit-details-marker]:hidden">
        <ChevronRight aria-hidden className="text-faint absolute top-1.5 size-3" />
        <Line avp={avp} />
      </summary>
      <div className="ml-1.5 border-l pl-2">
        {avp.children ? (
          <Tree avps={children} />
        ) : (
          <p className="py-0.5 pl-4 tabular-nums [word-spacing:0.75em]">{imsis.join(' ')}</p>
        )}
      </div>
    </details>
  );
}

function Line({ avp: { name, code, vendor, value, meaning } }: { avp: AvpNode }): ReactNode {
  return (
    <span className="flex flex-wrap items-baseline gap-x-2.5 py-0.5 pl-4">
      <span title={`AVP ${code}${vendor ? ` of vendor ${vendor}` : ''}`} className="text-muted">
        {name}
      </span>{' '}
      {value !== undefined && <span className="min-w-0 font-medium wrap-anywhere tabular-nums">{value}</span>}{' '}
      {meaning && <span className="text-accent">{meaning}</span>}
    </span>
  );
}
