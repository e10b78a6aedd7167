import { routes } from '@/components/domain/routes';
import { CARDS } from '@/components/lab/cards';
import { GROUPS } from '@/components/shell/destinations';
import type { Role } from '@/server/services/schemas/roles';

interface Screen {
  readonly label: string;
  readonly href: string;
  /** The screen of the navigation that it belongs to. */
  readonly within?: string;
  readonly role?: Role | undefined;
}

export const SCREENS: readonly Screen[] = [
  ...GROUPS.flatMap(({ destinations }) => destinations).map(({ label, href, hiddenFromViewers }): Screen => ({
    label,
    href,
    role: hiddenFromViewers ? 'operator' : undefined,
  })),
  { label: 'Wall mode', href: routes.wall, within: 'Overview' },
  ...Object.entries(CARDS).map(([id, { title }]) => ({ label: title, href: routes.labRun(id), within: 'Lab' })),
  { label: 'What if', href: routes.whatIf(), within: 'Lab' },
  { label: 'QoS maps', href: routes.qosMaps(), within: 'Flows' },
  { label: 'Captures', href: routes.captures, within: 'Flows' },
  { label: 'Live feeds', href: routes.feeds, within: 'Data sources' },
  { label: 'Alarm receivers', href: routes.settings('alarms'), within: 'Settings', role: 'administrator' },
  { label: 'Diameter', href: routes.settings('diameter'), within: 'Settings', role: 'administrator' },
  { label: 'Accounts', href: routes.settings('accounts'), within: 'Settings', role: 'administrator' },
  { label: 'API tokens', href: routes.settings('tokens'), within: 'Settings', role: 'administrator' },
];
