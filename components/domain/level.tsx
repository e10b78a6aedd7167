import type { CSSProperties, ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';

const LEVEL_COLOURS = 5;
const LAST_PALE_LEVEL = 2;

/** Levels past the palette share its last colour; their number tells them apart. */
export function levelColour(level: number): string {
  return level === 0 ? 'var(--line-strong)' : `var(--level-${Math.min(level, LEVEL_COLOURS)})`;
}

/** A solid fill, with text that can be read on it. */
export function levelFill(level: number): CSSProperties {
  return { backgroundColor: levelColour(level), color: level <= LAST_PALE_LEVEL ? '#1d1500' : '#ffffff' };
}

/** A wash that ordinary text can stand on. */
export function levelTint(level: number, strengthPct = 26): string {
  return `color-mix(in oklab, ${levelColour(level)} ${strengthPct}%, transparent)`;
}

export function LevelBadge({ level, short }: { level: number; short?: boolean }): ReactNode {
  if (level === 0) return <Badge>Normal</Badge>;
  return (
    <Badge style={levelFill(level)} className="font-semibold">
      {short ? `L${level}` : `Level ${level}`}
    </Badge>
  );
}

export function LevelDot({ level }: { level: number }): ReactNode {
  return (
    <span aria-hidden className="inline-block size-2 shrink-0 rounded-xs" style={{ background: levelColour(level) }} />
  );
}
