import {
  Bell,
  Database,
  Waypoints,
  FlaskConical,
  LayoutGrid,
  PhoneOff,
  RadioTower,
  ScrollText,
  Settings,
  SlidersHorizontal,
  Smartphone,
  Split,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { AlarmCount } from '@/components/alarms/alarm-count';
import { routes } from '@/components/domain/routes';

interface Destination {
  readonly href: string;
  readonly label: string;
  readonly Icon: LucideIcon;
  readonly badge?: ReactNode;
  readonly hiddenFromViewers?: boolean;
}

export const GROUPS: readonly { name: string; destinations: readonly Destination[] }[] = [
  {
    name: 'Watch',
    destinations: [
      { href: routes.overview, label: 'Overview', Icon: LayoutGrid },
      { href: routes.alarms(), label: 'Alarms', Icon: Bell, badge: <AlarmCount /> },
      { href: routes.cells(), label: 'Cells', Icon: RadioTower },
      { href: routes.sessions(), label: 'Sessions', Icon: Smartphone },
      { href: routes.drops(), label: 'Dropped services', Icon: PhoneOff },
      { href: routes.signalling(), label: 'Signalling', Icon: Waypoints },
    ],
  },
  {
    name: 'Change',
    destinations: [
      { href: routes.policies, label: 'Policies', Icon: SlidersHorizontal },
      { href: routes.flows(), label: 'Flows', Icon: Split },
      { href: routes.lab(), label: 'Lab', Icon: FlaskConical },
    ],
  },
  {
    name: 'Manage',
    destinations: [
      { href: routes.sources(), label: 'Data sources', Icon: Database },
      { href: routes.audit(), label: 'Audit log', Icon: ScrollText, hiddenFromViewers: true },
      { href: routes.settings(), label: 'Settings', Icon: Settings },
    ],
  },
];
