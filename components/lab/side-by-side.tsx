import type { ReactNode } from 'react';
import { CaptionNote, Timeline } from './player';
import { SimulatedBadge } from './simulated-badge';
import { usePlayback, type Film, type Playback } from './use-playback';

interface SideBySideProps {
  film: Film;
  picture: (side: 0 | 1, playback: Playback) => ReactNode;
}

/** A story that draws its own pictures: its caption, both sides and its timeline. */
export function SideBySide({ film, picture }: SideBySideProps): ReactNode {
  const playback = usePlayback(film);
  return (
    <>
      <CaptionNote caption={playback.caption} />
      <div className="grid grid-cols-2 gap-2 sm:gap-3">
        {picture(0, playback)}
        {picture(1, playback)}
      </div>
      <Timeline film={film} playback={playback} />
    </>
  );
}

interface SideCardProps {
  label: string;
  /** The side's one big number, and what it counts. */
  figure: string;
  counts: string;
  children: ReactNode;
}

export function SideCard({ label, figure, counts, children }: SideCardProps): ReactNode {
  return (
    <section
      aria-label={label}
      className="bg-surface flex min-w-0 flex-col gap-2 rounded-lg border p-2 sm:px-4 sm:py-3"
    >
      <div className="flex justify-between gap-x-3 max-lg:flex-col lg:items-baseline">
        <h2 className="font-semibold sm:text-base">{label}</h2>
        <p className="text-faint text-xs">
          <b className="text-ink text-2xl font-semibold tracking-tight tabular-nums max-sm:block">{figure}</b> {counts}
        </p>
      </div>
      {children}
    </section>
  );
}

export function UserPlaneNote({ seed }: { seed: number | undefined }): ReactNode {
  return (
    <>
      <SimulatedBadge seed={seed} /> A model of the user plane: no traffic is forwarded.
    </>
  );
}
