import { bearersIn, bearersOf } from '@/server/engine';
import { FATES, type Fate, type Frame, type RadioFlow, type RadioFrame } from '@/server/services/schemas/lab';
import { RESPONDER_EMERGENCY_CALL } from '../model/services';
import { loadPctOf, type Ledger, type Loss, type Use } from './ledger';
import type { Script } from './story';

const WORST_FIRST: readonly Fate[] = ['refused', 'dropped', 'slowed', 'served'];

const WHY: Partial<Record<Loss['cause'], string>> = {
  UE_UM_BEARER_LIMIT: 'no live bearer is free',
  UE_BEARER_LIMIT: 'no bearer is free',
  NO_CAPACITY: 'the cell has no room for it',
  BARRED: 'the cell is barring it',
  CONGESTION: 'the cell is congested',
  ADMISSION: 'it made way for something more urgent',
};

/** Rounds up, so that a load just over capacity never reads as within it. */
function toTenth(pct: number): number {
  return Math.ceil(pct * 10) / 10;
}

export function drawFrame({ closeUp }: Script, ledger: Ledger, second: number): Frame {
  const { network, cell, lastLoss, usesByPerson } = ledger;
  const { usage, config } = cell;
  const slowed = new Set(
    bearersIn(cell).flatMap(({ capKbps, flows }) => (capKbps === undefined ? [] : flows.map(({ id }) => id))),
  );
  const fateOf = ({ id }: Use): Fate => {
    if (!network.ueByFlow.has(id)) return lastLoss.get(id)?.fate ?? 'dropped';
    return slowed.has(id) ? 'slowed' : 'served';
  };
  const wanted = usesByPerson.map((uses) => uses.filter(({ from, to }) => from <= second && second < to));
  const fates = wanted.map((uses) => WORST_FIRST.find((fate) => uses.some((use) => fateOf(use) === fate)) ?? 'idle');
  return {
    loadPct: toTenth(loadPctOf(cell)),
    budgetPct: toTenth(
      Math.max((100 * usage.gbrDlKbps) / config.gbrDlKbps, (100 * usage.gbrUlKbps) / config.gbrUlKbps),
    ),
    level: cell.congestion.level,
    people: fates.map((fate) => FATES[fate]).join(''),
    ...(closeUp !== undefined && { radio: drawRadio(ledger, usesByPerson[closeUp] ?? [], wanted[closeUp] ?? []) }),
  };
}

function drawRadio({ network, cell, lastLoss }: Ledger, uses: readonly Use[], wanted: readonly Use[]): RadioFrame {
  const ue = network.ues.get(uses[0]?.subscriber.imsi ?? '');
  const describe = ({ service, subscriber }: Use): RadioFlow => ({
    service: service.label,
    arp: service.arp(subscriber).level,
    emergency: service === RESPONDER_EMERGENCY_CALL,
  });
  return {
    bearers: (ue ? bearersOf(ue) : []).map((bearer) => ({
      id: bearer.id,
      qci: bearer.qci,
      um: cell.rulebook.qciOf(bearer).rlcMode === 'UM',
      arp: bearer.arp.level,
      flows: wanted.filter((use) => bearer.flows.some(({ id }) => id === use.id)).map(describe),
    })),
    lost: wanted.flatMap((use) => {
      const loss = network.ueByFlow.has(use.id) ? undefined : lastLoss.get(use.id);
      return loss
        ? [{ ...describe(use), fate: loss.fate, why: WHY[loss.cause] ?? 'the policy does not allow it' }]
        : [];
    }),
  };
}
