import { Check, HardHat, Siren, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import type { FeaturedRole, Frame } from '@/server/services/schemas/lab';
import { FateMark, LOOK_WORDS, looksOf, SHAPES, type Look } from './fate-mark';
import type { Gauge } from './gauges';

const SEATS_IN_A_ROW = 20;
const NEARLY_FULL_PCT = 95;
const ROLES = {
  responder: { Icon: HardHat, one: 'Responder', many: 'Responders' },
  caller: { Icon: Siren, one: 'Emergency call', many: 'Emergency calls' },
};

interface CellPictureProps {
  frame: Frame;
  featured: readonly FeaturedRole[];
  gauge: Gauge;
  topPct: number;
}

/** The cell as a vessel that fills, beside its people. Each has the same seat on both sides. */
export function CellPicture({ frame, featured, gauge, topPct }: CellPictureProps): ReactNode {
  const looks = looksOf(frame);
  const crowd = looks.slice(0, looks.length - featured.length);
  const rows = Math.ceil(crowd.length / SEATS_IN_A_ROW);
  const tallied: Look[] = [frame.loadPct > 100 ? 'overloaded' : 'served', 'slowed', 'dropped', 'refused'];
  return (
    <div className="@container flex min-h-0 flex-1 flex-col gap-3">
      <div className="flex min-h-0 flex-1 gap-1.5 sm:gap-4">
        <Vessel pct={gauge.read(frame)} topPct={topPct} limit={gauge.limit} />
        <svg aria-hidden viewBox={`-5 -5 ${10 * SEATS_IN_A_ROW} ${10 * rows}`} className="max-h-full min-w-0 flex-1">
          {crowd.map((look, seat) => (
            <g
              key={seat}
              transform={`translate(${10 * (seat % SEATS_IN_A_ROW)} ${10 * (rows - 1 - Math.floor(seat / SEATS_IN_A_ROW))})`}
            >
              {SHAPES[look]}
            </g>
          ))}
        </svg>
      </div>
      <ul aria-label="The crowd" className="grid gap-x-2 @3xs:grid-cols-2 @md:grid-cols-[1.3fr_1fr_1fr_1fr]">
        {tallied.map((look) => (
          <li key={look} className="text-muted flex items-center gap-1.5 whitespace-nowrap">
            <FateMark look={look} />
            <b className="text-ink font-semibold tabular-nums sm:text-lg">
              {crowd.filter((each) => each === look).length}
            </b>{' '}
            {LOOK_WORDS[look]}
          </li>
        ))}
      </ul>
      <Featured roles={featured} looks={looks.slice(crowd.length)} />
    </div>
  );
}

function Vessel({ pct, topPct, limit }: { pct: number; topPct: number; limit: string }): ReactNode {
  const heightOf = (value: number): string => `${(100 * value) / topPct}%`;
  const colour = pct > 100 ? 'var(--level-3)' : pct >= NEARLY_FULL_PCT ? 'var(--level-2)' : 'var(--series-4)';
  return (
    <div aria-hidden className="relative w-3 shrink-0 sm:w-14">
      <div className="bg-raised absolute inset-x-0 bottom-0 rounded-b-md" style={{ height: heightOf(100) }} />
      <div
        className="absolute inset-x-0 bottom-0 rounded-b-md duration-150 ease-linear motion-safe:transition-[height]"
        style={{ height: heightOf(pct), background: colour }}
      />
      <div
        className="border-ink/70 absolute inset-x-0 bottom-0 rounded-b-md border-2 [border-top-style:dashed]"
        style={{ height: heightOf(100) }}
      >
        <span className="bg-surface text-2xs mx-auto mt-1 block w-fit rounded-xs px-0.5 text-[0.625rem] font-medium max-sm:hidden">
          {limit}
        </span>
      </div>
    </div>
  );
}

function Featured({ roles, looks }: { roles: readonly FeaturedRole[]; looks: readonly Look[] }): ReactNode {
  if (!roles[0]) return null;
  const { Icon, one, many } = ROLES[roles[0]];
  return (
    <div className="flex flex-wrap items-center gap-1 border-t pt-2.5">
      <span className="text-muted mr-auto font-medium max-sm:w-full">{many}</span>
      {looks.map((look, index) => {
        const lost = look === 'dropped' || look === 'refused';
        const Sign = lost ? X : Check;
        return (
          <span
            key={index}
            role="img"
            aria-label={`${one} ${index + 1}: ${LOOK_WORDS[look]}`}
            className={cn(
              'flex h-8 w-9 items-center justify-center rounded-md border sm:w-11 print:w-8',
              look === 'idle' ? 'text-faint border-dashed' : 'text-surface border-transparent',
              look !== 'idle' && (lost ? 'bg-danger' : 'bg-good'),
            )}
          >
            <Icon className="size-4.5" />
            {look !== 'idle' && <Sign strokeWidth={3.5} className="size-3" />}
          </span>
        );
      })}
    </div>
  );
}
