import { CircleAlert, Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { levelFill } from '@/components/domain/level';
import { Badge } from '@/components/ui/badge';
import { rankOf, SEVERITIES, type Severity } from '@/server/services/schemas/alarms';

export const SEVERITY_NAMES: Record<Severity, string> = {
  warning: 'Warning',
  minor: 'Minor',
  major: 'Major',
  critical: 'Critical',
};

export const MIN_SEVERITY_OPTIONS = SEVERITIES.map((value) => ({
  value,
  label: value === 'critical' ? 'Critical only' : `${SEVERITY_NAMES[value]} or worse`,
}));

const ICONS = { warning: Info, minor: CircleAlert, major: TriangleAlert, critical: OctagonAlert };

/** The colour of the level that leads to it, so that a colour means one thing everywhere. */
export function severityFill(severity: Severity): CSSProperties {
  return levelFill(rankOf(severity) + 1);
}

/** `quiet` is for an alarm that asks for nothing: only its shape keeps the colour. */
export function SeverityBadge({ severity, quiet }: { severity: Severity; quiet?: boolean }): ReactNode {
  const Icon = ICONS[severity];
  const fill = severityFill(severity);
  return (
    <Badge tone="outline" style={quiet ? undefined : fill} className={quiet ? '' : 'border-transparent font-semibold'}>
      <Icon aria-hidden style={quiet ? { color: fill.backgroundColor } : undefined} /> {SEVERITY_NAMES[severity]}
    </Badge>
  );
}
