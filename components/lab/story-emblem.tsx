import type { ReactNode } from 'react';
import type { StoryId } from '@/server/services/schemas/lab';
import { SHAPES, type Look } from './fate-mark';

const LOOKS: Record<string, Look> = {
  o: 'overloaded',
  s: 'served',
  t: 'slowed',
  d: 'dropped',
  r: 'refused',
  '.': 'idle',
};

/** Ornaments in the manner of each story's pictures. They are no results. */
const EMBLEMS: Record<StoryId | 'aggregation' | 'learning' | 'fallback', readonly string[]> = {
  stadium: ['oo.ooooo  ss.stsds', 'ooooo.oo  stsrs.ss', 'o.oooooo  s.ssdsst'],
  incident: ['ssrssrss  ssdsssds', 'srssssrs  sdssssss', '..rrrr..  ..ssss..'],
  radio: ['sssss..r  ssssssss', 'sssss...  sssss...', 'sssss...  sssss...'],
  aggregation: ['ssssssss  ........', 'ssssssss  ........', 'ssssssss  sss.....'],
  learning: ['........  ssssssss', '........  ssssssss', 'rrrrrrrr  r.......'],
  fallback: ['ssssssss  ssssssss', '........  sssss...', 'rrrrrrrr  ttt.....'],
};

export function StoryEmblem({ story }: { story: keyof typeof EMBLEMS }): ReactNode {
  return (
    <svg aria-hidden viewBox="-20 -15 210 50" className="bg-raised/60 max-h-32 w-full rounded-t-lg border-b">
      <path d="M85-6v32" stroke="var(--line-strong)" strokeWidth="0.5" />
      {EMBLEMS[story].flatMap((row, y) =>
        row.split('').map((letter, x) => (
          <g key={`${x},${y}`} transform={`translate(${10 * x} ${10 * y}) scale(0.85)`}>
            {LOOKS[letter] && SHAPES[LOOKS[letter]]}
          </g>
        )),
      )}
    </svg>
  );
}
