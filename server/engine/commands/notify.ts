import type { Decision } from '../decisions/decision';
import { done } from '../decisions/record';
import { brakeHasRunOut, countDrops, dropsBeforeBrake, engageBrake, releaseBrake } from '../rules/brake';
import { drop, throttle } from '../rules/enforcement';
import { whoGoesFirst } from '../rules/order';
import { passedOverIn } from '../rules/passing-over';
import { settle } from '../rules/settle';
import { throttleFor } from '../rules/shedding-queue';
import type { CommandOf } from '../schemas/command';
import type { LevelRow } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { sessionOf, type Bearer, type CellState, type ReportedLevel, type Session } from '../state/model';
import type { Network } from '../state/network';
import { draftOf, reviseSession } from '../state/revise';

/** A bearer that matches the row of its session's reported level. */
interface Match {
  readonly bearer: Bearer;
  readonly session: Session;
  readonly cell: CellState;
  readonly row: LevelRow;
  readonly reported: ReportedLevel;
}

/** With no load to stop at, every bearer that matches is throttled. A session that has just ended is passed over. */
export function notify(network: Network, { by, levels, throttleKbps, maxDrops }: CommandOf<'notify'>): Result {
  for (const { session, level } of levels) setLevel(network, session, level > 0 ? { level, by } : undefined);
  const ids = [...new Set(levels.map(({ session }) => session))];
  const drops = maxDrops > 0 ? dropWorst(network, matchesIn(network, ids), maxDrops) : [];
  const dropped = new Set(drops.map(({ subject }) => subject.bearerSerial));
  const throttles = matchesIn(network, ids).flatMap(({ bearer, cell, row, reported }) => {
    const toKbps = row.throttleKbps ?? throttleKbps;
    if (bearer.gbr || bearer.reportedCapKbps === toKbps || dropped.has(bearer.serial)) return [];
    return throttle(network, cell, bearer, { cause: 'THROTTLED', toKbps, row, reported });
  });
  return done([...drops, ...throttles]);
}

function setLevel(network: Network, id: string, reported: ReportedLevel | undefined): void {
  const ue = network.ueBySession.get(id);
  const session = ue && sessionOf(ue, id);
  if (!session || (session.reported?.level === reported?.level && session.reported?.by === reported?.by)) return;
  // The end of a reported level ends an episode too, unless the cell is in one of its own.
  const endsEpisode = !reported && ue.cell.congestion.level === 0;
  const bearers = session.bearers.map((bearer) => {
    const draft = draftOf(bearer);
    if (endsEpisode) draft.spared = undefined;
    return draft;
  });
  const next = reviseSession({ ...session, reported }, session.bearers);
  network.replaceSession(ue, session, settle(next, bearers, ue.cell.rulebook));
}

function matchesIn(network: Network, ids: readonly string[]): Match[] {
  const passedOver = new Map<CellState, ReadonlySet<number>>();
  return ids.flatMap((id) => {
    const ue = network.ueBySession.get(id);
    if (!ue) return [];
    const [{ cell }, session] = [ue, sessionOf(ue, id)];
    const [{ reported }, row] = [session, cell.rulebook.reportedRow(session)];
    if (!reported || !row) return [];
    if (!passedOver.has(cell)) passedOver.set(cell, passedOverIn(cell));
    return session.bearers
      .filter((bearer) => cell.rulebook.matches(bearer, session, row) && !passedOver.get(cell)?.has(bearer.serial))
      .map((bearer) => ({ bearer, session, cell, row, reported }));
  });
}

/** Only what the row itself would drop. A default bearer goes only if it is alone, since it takes its session along. */
function dropWorst(network: Network, matches: readonly Match[], maxDrops: number): Decision[] {
  if (brakeHasRunOut(network.brake, network.now)) releaseBrake(network);
  const goesFirst = whoGoesFirst({ qciOf: (bearer: Bearer) => network.ueOf(bearer).cell.rulebook.qciOf(bearer) });
  return matches
    .filter(({ bearer, session, row }) => throttleFor(bearer, row, session) === undefined)
    .filter(({ bearer, session }) => !bearer.isDefault || session.bearers.length === 1)
    .sort((a, b) => goesFirst(a.bearer, b.bearer))
    .slice(0, maxDrops)
    .flatMap(({ bearer, cell, row, reported }) =>
      network.isObserving(cell) || passesBrake(network)
        ? drop(network, cell, bearer, { cause: 'CONGESTION', maxDrops, row, reported })
        : [],
    );
}

function passesBrake(network: Network): boolean {
  const passes = dropsBeforeBrake(network) > 0;
  if (passes) countDrops(network, 1);
  else engageBrake(network);
  return passes;
}
