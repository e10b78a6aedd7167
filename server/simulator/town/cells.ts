import { DEFAULT_POLICY_NAME, NR_POLICY_NAME, type Cell } from '@/server/engine';
import { capacityOf } from '@/server/services/lab/port';

/** Downlink and uplink capacity in Mbit/s. */
const RADIOS = {
  small: [75, 25],
  macro: [100, 36],
  wide: [150, 50],
  nr: [220, 70],
} as const;
type Radio = keyof typeof RADIOS;

const DISTRICTS: Readonly<Record<string, readonly Radio[]>> = {
  Airport: ['wide', 'macro', 'nr', 'macro', 'small'],
  Campus: ['macro', 'wide', 'macro', 'small', 'macro'],
  Centre: ['wide', 'nr', 'macro', 'wide', 'macro', 'nr'],
  Harbour: ['macro', 'macro', 'small', 'wide', 'small'],
  Hillside: ['small', 'macro', 'small', 'macro'],
  Hospital: ['macro', 'wide', 'macro', 'small'],
  Market: ['macro', 'small', 'wide', 'macro', 'macro'],
  'Old Town': ['small', 'macro', 'macro', 'small', 'macro'],
  Riverside: ['macro', 'small', 'macro', 'wide', 'small'],
  Stadium: ['wide', 'macro', 'wide', 'nr', 'macro', 'macro'],
  Station: ['wide', 'macro', 'macro', 'nr', 'small'],
  'Tech Park': ['nr', 'macro', 'wide', 'macro', 'small'],
};

/** The share of each direction that may be promised to GBR bearers. */
const GBR_BUDGET = { dl: 0.26, ul: 0.4 };

export function cellOf(id: string, radio: Radio): Cell {
  const [dlMbps, ulMbps] = RADIOS[radio];
  return {
    id,
    dlKbps: dlMbps * 1_000,
    ulKbps: ulMbps * 1_000,
    gbrDlKbps: Math.round(dlMbps * GBR_BUDGET.dl) * 1_000,
    gbrUlKbps: Math.round(ulMbps * GBR_BUDGET.ul) * 1_000,
    policy: radio === 'nr' ? NR_POLICY_NAME : DEFAULT_POLICY_NAME,
  };
}

/** An ordinary 20 MHz cell's, for one whose own is unknown. */
export const ASSUMED_CAPACITY = capacityOf(cellOf('', 'macro'));

const FIRST_ENODEB = 0x1a01;

/** In the test network 001-01, with one eNodeB to a district. */
function ecgiOf(district: number, sector: number): string {
  const identity = (FIRST_ENODEB + district) * 256 + sector;
  return `001-01-${identity.toString(16).toUpperCase().padStart(7, '0')}`;
}

export const MOBILE_CELLS: readonly Cell[] = Object.entries(DISTRICTS).flatMap(([area, radios], district) =>
  radios.map((radio, index) => ({
    ...cellOf(`${area.replace(' ', '')}-${index + 1}`, radio),
    area,
    ecgi: ecgiOf(district, index + 1),
  })),
);

/** The LTE policy has the four rows that Wi-Fi's categories use. */
export const TOWN_WIFI: Cell = { ...cellOf('Station-WiFi', 'wide'), area: 'Station', access: 'wifi' };

export const TOWN_CELLS: readonly Cell[] = [...MOBILE_CELLS, TOWN_WIFI];
