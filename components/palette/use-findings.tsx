import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { useCells } from '@/components/live/use-cells';
import { hasRole } from '@/server/services/schemas/roles';
import { bestMatches } from './best-matches';
import { SCREENS } from './screens';

const MOST_OF_A_KIND = 6;
/** Part of an IMSI or of an IP address, as the Sessions screen takes them. */
const NAMES_A_SUBSCRIBER = /^(imsi-?)?[\d•][\d•\s./-]{2,60}$|^[\da-f]*:[\da-f:./]{1,60}$/i;

interface Finding {
  readonly label: string;
  readonly href: string;
  readonly note?: ReactNode;
}

interface Findings {
  readonly groups: readonly { readonly heading: string; readonly found: readonly Finding[] }[];
  readonly waiting: boolean;
  readonly error: unknown;
}

export function useFindings(typed: string): Findings {
  const text = typed.trim();
  const actor = useConnection(({ pulse }) => pulse?.actor);
  const cells = useCells({ restMs: 0, held: true });
  const policies = useQuery(api.policies.list.queryOptions());
  const subscribers = useQuery({
    ...api.subscribers.search.queryOptions({ text, limit: MOST_OF_A_KIND }),
    enabled: NAMES_A_SUBSCRIBER.test(text),
  });

  const screens = SCREENS.filter(({ role = 'viewer' }) => actor && hasRole(actor, role));
  const worstFirst = (cells.data ?? []).toSorted((a, b) => b.level - a.level);
  const { items = [], departed } = subscribers.data ?? {};
  const groups = [
    {
      heading: 'Screens',
      found: bestMatches(screens, text, ({ label, within }) => [label, within]).map(({ label, href, within }) => ({
        label,
        href,
        note: within,
      })),
    },
    {
      heading: 'Subscribers',
      found: [
        ...items.map(({ ue, ueRef, cell }) => ({ label: ue, href: routes.subscriber(ueRef), note: cell })),
        ...(departed ? [{ label: text, href: routes.subscriber(departed), note: 'Not attached now' }] : []),
      ],
    },
    {
      heading: 'Cells',
      found: bestMatches(worstFirst, text, ({ id, area, ecgi }) => [id, area, ecgi])
        .slice(0, MOST_OF_A_KIND)
        .map(({ id, area, level }) => ({
          label: id,
          href: routes.cell(id),
          note: level > 0 ? <LevelBadge level={level} /> : area,
        })),
    },
    {
      heading: 'Policies',
      found: bestMatches(policies.data ?? [], text, ({ name }) => [name, 'policy'])
        .slice(0, MOST_OF_A_KIND)
        .map(({ name, version }) => ({ label: name, href: routes.policy(name), note: `v${version}` })),
    },
  ];
  const queries = [cells, policies, subscribers];
  return {
    groups: groups.filter(({ found }) => found.length > 0),
    waiting: queries.some(({ isLoading }) => isLoading),
    error: queries.find(({ error }) => error)?.error,
  };
}
