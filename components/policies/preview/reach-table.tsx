import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { cn } from '@/components/ui/cn';
import { Meter } from '@/components/ui/figures';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { FLOATING_CLASS, Tooltip } from '@/components/ui/tooltip';
import { formatCount } from '@/lib/units';
import type { LevelReach } from '@/server/services/policies/reach';
import { Compared } from './compared';

const SERVICES_NAMED = 3;
const NOBODY = { bearers: 0, subscribers: 0 };

interface Sides<Value> {
  before: Value;
  after: Value;
}

function reachAt(levels: readonly LevelReach[], level: number): LevelReach {
  const none = { level, dropped: NOBODY, throttled: NOBODY, subscribers: 0, services: [], cellsCleared: 0 };
  return levels.find((each) => each.level === level) ?? none;
}

/** `cells` are those whose capacity is known. */
export function ReachTable({ before, after, cells }: Sides<readonly LevelReach[]> & { cells: number }): ReactNode {
  const levels = [...new Set([...before, ...after].map(({ level }) => level))].sort((a, b) => a - b);
  return (
    <Table label="What each level could take" className="min-w-200 table-fixed">
      <thead>
        <tr className="*:h-7">
          <Th className="w-22">Level</Th>
          <Th numeric className="w-32">
            Could be throttled
          </Th>
          <Th numeric className="w-32">
            Could be dropped
          </Th>
          <Th numeric className="w-32">
            Subscribers
          </Th>
          <Th className="pl-6">Services</Th>
          <Th numeric className="w-50">
            <Tooltip content="The cells where all that this level may take would bring the load from its enter to below its exit.">
              <button type="button" className="cursor-help underline decoration-dotted underline-offset-3">
                Frees enough in
              </button>
            </Tooltip>
          </Th>
        </tr>
      </thead>
      <tbody>
        {levels.map((level) => {
          const [was, now] = [reachAt(before, level), reachAt(after, level)];
          const figure = (of: (reach: LevelReach) => number): ReactNode => (
            <Compared before={of(was)} after={of(now)} />
          );
          return (
            <Row key={level} className="*:h-8">
              <Td>
                <LevelBadge level={level} />
              </Td>
              <Td numeric>{figure(({ throttled }) => throttled.bearers)}</Td>
              <Td numeric>{figure(({ dropped }) => dropped.bearers)}</Td>
              <Td numeric>{figure(({ subscribers }) => subscribers)}</Td>
              <Td className="pl-6">
                <Services before={was} after={now} />
              </Td>
              <Td numeric>
                {cells === 0 ? (
                  <span className="text-faint">Capacity unknown</span>
                ) : (
                  <div className="flex items-center justify-end gap-2">
                    <span>
                      {figure(({ cellsCleared }) => cellsCleared)}{' '}
                      <span className="text-faint">
                        of {formatCount(cells)} {cells === 1 ? 'cell' : 'cells'}
                      </span>
                    </span>
                    <Meter pct={(100 * now.cellsCleared) / cells} className="w-10 shrink-0" />
                  </div>
                )}
              </Td>
            </Row>
          );
        })}
      </tbody>
    </Table>
  );
}

/** Services that are new to the level come first, since they are the surprise. */
function Services({ before, after }: Sides<LevelReach>): ReactNode {
  const countIn = ({ services }: LevelReach, name: string): typeof NOBODY =>
    services.find(({ service }) => service === name) ?? NOBODY;
  const isNew = (name: string): boolean => countIn(before, name).bearers === 0;
  const taken = after.services.map(({ service }) => service).sort((a, b) => Number(isNew(b)) - Number(isNew(a)));
  const all = [...new Set([...taken, ...before.services.map(({ service }) => service)])];
  if (all.length === 0) return <span className="text-faint">None</span>;
  return (
    <Popover.Root>
      <Popover.Trigger className="text-muted hover:text-ink flex h-6 max-w-full items-center gap-1.5 rounded-xs">
        <span className="truncate">
          {taken.length === 0 && 'None any more'}
          {taken.slice(0, SERVICES_NAMED).map((name, index) => (
            <span key={name}>
              {index > 0 && ', '}
              <span className={cn(isNew(name) && 'text-accent font-semibold')}>{name}</span>
            </span>
          ))}
        </span>
        <span className="link text-faint text-xs">
          {taken.length > SERVICES_NAMED ? `${taken.length - SERVICES_NAMED} more` : 'counts'}
        </span>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={`Services at level ${after.level}`}
          align="start"
          collisionPadding={8}
          className={cn(FLOATING_CLASS, 'max-h-80 max-w-[calc(100vw-1rem)] overflow-y-auto')}
        >
          <Table label="Bearers and subscribers by service">
            <thead>
              <tr>
                <Th>Service</Th>
                <Th numeric>Bearers</Th>
                <Th numeric>Subscribers</Th>
              </tr>
            </thead>
            <tbody>
              {all.map((name) => (
                <Row key={name} className="*:h-7">
                  <Td className="max-w-72 truncate">{name}</Td>
                  {(['bearers', 'subscribers'] as const).map((count) => (
                    <Td key={count} numeric>
                      <Compared before={countIn(before, name)[count]} after={countIn(after, name)[count]} />
                    </Td>
                  ))}
                </Row>
              ))}
            </tbody>
          </Table>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
