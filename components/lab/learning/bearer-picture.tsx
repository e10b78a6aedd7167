import { Briefcase, Globe, Phone } from 'lucide-react';
import type { ReactNode } from 'react';
import { SECOND_MS } from '@/lib/time';
import { formatCount } from '@/lib/units';
import {
  APP_BEARERS,
  countFates,
  DEFAULT_BEARER,
  type LearningSide,
  shareOf,
} from '@/server/services/schemas/learning-story';
import { SideCard } from '../side-by-side';
import type { Playback } from '../use-playback';
import { APP_COLOURS, Lane, ReplyMark } from './lane';
import { Slots } from './slots';

const LANES = [
  { app: 'call', name: 'Call bearer', note: 'guaranteed', Icon: Phone },
  { app: 'work', name: 'Work bearer', note: 'high priority', Icon: Briefcase },
  { app: 'browsing', name: 'Default bearer', note: 'best effort, for browsing and all the rest', Icon: Globe },
] as const;

const FATES = [
  { fate: 'right', words: 'on their own bearer' },
  { fate: 'missed', words: 'missed it' },
  { fate: 'stray', words: 'browsing caught too' },
] as const;

interface BearerPictureProps {
  label: string;
  side: LearningSide;
  slots: number;
  playback: Playback;
}

/** The phone's bearers at one moment, each with its latest replies and its filters. */
export function BearerPicture({ label, side, slots, playback }: BearerPictureProps): ReactNode {
  const now = playback.second * SECOND_MS;
  const replies = side.replies.filter(({ ms }) => ms <= now);
  const counts = countFates(replies);
  const change = side.changes.findLast(({ ms }) => ms <= now);
  return (
    <SideCard
      label={label}
      figure={counts.right + counts.missed > 0 ? shareOf(counts.right, counts.missed) : '–'}
      counts="of call and work replies on their own bearer"
    >
      {LANES.map(({ app, name, note, Icon }) => {
        const bearer = APP_BEARERS[app];
        const filters = change?.filters.filter((filter) => filter.bearer === bearer) ?? [];
        return (
          <div key={app} className="flex flex-col gap-1">
            <h3 className="flex items-center gap-1.5 text-xs font-medium whitespace-nowrap">
              <Icon aria-hidden className="size-3.5" style={{ color: APP_COLOURS[app] }} />
              {name} <span className="text-faint truncate font-normal max-sm:hidden">{note}</span>
              {bearer !== DEFAULT_BEARER && (
                <span className="text-faint ml-auto font-normal tabular-nums">
                  {filters.length} of {slots}
                  <span className="max-lg:sr-only"> filter slots used</span>
                </span>
              )}
            </h3>
            <Lane replies={replies.filter((reply) => reply.bearer === bearer)} now={now} moving={playback.playing} />
            {bearer !== DEFAULT_BEARER && (
              <Slots label={`${name}’s filters`} count={slots} colour={APP_COLOURS[app]} filters={filters} />
            )}
          </div>
        );
      })}
      <ul className="flex flex-wrap gap-x-4 max-sm:flex-col max-sm:text-xs">
        {FATES.map(({ fate, words }) => (
          <li key={fate} className="text-muted flex items-center gap-1 whitespace-nowrap">
            <ReplyMark fate={fate} colour="var(--ink-muted)" />
            <b className="text-ink font-semibold tabular-nums">{formatCount(counts[fate])}</b> {words}
          </li>
        ))}
      </ul>
      <p className="text-faint min-h-8 text-xs max-sm:hidden">{change?.words ?? 'No filters have been learnt.'}</p>
    </SideCard>
  );
}
