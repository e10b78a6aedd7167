import type { Bearer, CellState } from '../state/model';
import type { Network } from '../state/network';

/** Long enough that a gateway which refuses is not asked again at every report. */
const PASS_OVER_MS = 5 * 60_000;

const NOBODY: ReadonlySet<number> = new Set();

/** The serials of the bearers that neither shedding nor admission may take just now. */
export function passedOverIn({ congestion: { passedOver } }: CellState): ReadonlySet<number> {
  return passedOver?.length ? new Set(passedOver.map(({ serial }) => serial)) : NOBODY;
}

export function passOver(network: Network, cell: CellState, bearers: readonly Bearer[]): void {
  const until = network.now + PASS_OVER_MS;
  const passedOver = [...(cell.congestion.passedOver ?? []), ...bearers.map(({ serial }) => ({ serial, until }))];
  network.setCongestion(cell, { ...cell.congestion, passedOver });
}

export function passingOverHasRunOut({ congestion }: CellState, now: number): boolean {
  return (congestion.passedOver?.[0]?.until ?? Infinity) <= now;
}

export function endPassingOver(network: Network, cell: CellState): void {
  if (!passingOverHasRunOut(cell, network.now)) return;
  const passedOver = cell.congestion.passedOver?.filter(({ until }) => until > network.now);
  network.setCongestion(cell, { ...cell.congestion, passedOver });
}
