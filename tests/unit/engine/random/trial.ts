import assert from 'node:assert/strict';
import { activatePolicy, apply, bearersIn, cellsUnder, createNetwork, outcomeSchema, putCell } from '@/server/engine';
import { releaseBrake, removeCell, Rulebook, setControls, strandedBearers, tickIsDue } from '@/server/engine';
import { timeOf, viewAllBearers } from '@/server/engine';
import type { BearerView, Command, Network, Result } from '@/server/engine';
import * as naiveEdits from '../naive/edits';
import { createWorld, step } from '../naive/engine';
import { endIdleCaps } from '../naive/throttling';
import { viewBearers, type World } from '../naive/world';
import * as acting from './acting-invariants';
import * as invariants from './invariants';
import * as measuring from './measuring-invariants';
import type { Edit } from './moves';
import type { Setup } from './setups';
import { Store } from './store';

const RESTART_EVERY = 40;

const byName = (bearers: BearerView[]) => Object.fromEntries(bearers.map((bearer) => [bearer.bearer, bearer]));

function pathsIn({ reason, unrelieved, ignored, decisions }: Result) {
  const causes = decisions.flatMap(({ kind, facts }) => {
    if (kind.startsWith('WOULD_')) return [`${kind} for ${'averted' in facts ? 'its own UE' : facts.cause}`];
    if (facts.cause === 'HANDOVER') return [facts.cause, `HANDOVER for ${facts.obstacle.cause}`];
    if (facts.cause === 'BARRED' && facts.breaches) return ['BARRED by a metric'];
    return facts.cause === 'NO_CAPACITY' ? [facts.obstacle] : [facts.cause];
  });
  return [reason, unrelieved, ignored, ...causes].filter((path) => path !== undefined);
}

const saidIn = ({ decisions }: Result) =>
  decisions
    .filter(({ kind }) => kind.startsWith('WOULD_'))
    .map(({ kind, subject, facts }) => `${kind} ${kind === 'WOULD_REFUSE' ? facts.cause : subject.bearer}`);

/** Both engines side by side. Each step fails if they differ or an invariant breaks, and returns the paths it took. */
export class Trial {
  world: World;
  private readonly network: Network;
  private readonly store: Store;
  private readonly apns = new Map<string, string | undefined>();
  private latest: invariants.Snapshot;
  /** Loaded from the store every so often, and then given the same commands. */
  private restarted: Network | undefined;
  private commands = 0;
  private shedAt: number[] = [];
  private readonly samples = new measuring.SampleLog();

  constructor({ policies, cells, controls, silentAfterMs = Infinity }: Setup) {
    this.world = createWorld(policies, cells, controls, silentAfterMs);
    this.network = createNetwork(Object.entries(policies), cells);
    setControls(this.network, controls);
    this.network.silentAfterMs = silentAfterMs;
    this.store = new Store(this.network);
    this.latest = invariants.snapshot(this.network);
  }

  command(command: Command): string[] {
    const { network, latest: before } = this;
    if (this.commands++ % RESTART_EVERY === 0) this.restarted = this.store.load();
    const undue = command.op === 'tick' && !tickIsDue(network, timeOf(command)!);
    const checkTwin =
      command.op === 'report' && this.observesAfresh(command.cell) && acting.saysWhatItsTwinDoes(this.store, command);

    const result = apply(network, command);
    const after = this.checkState();
    if (this.restarted) assert.deepEqual(apply(this.restarted, command), result);
    if (undue) acting.anUndueTickChangesNothing(before, after, result);
    if (checkTwin) checkTwin(result);
    this.checkInvariants(command, result, before, after);

    const expected = step(this.world, command);
    this.world = expected.world;
    assert.deepEqual(
      {
        command,
        ...outcomeSchema.parse(result),
        said: saidIn(result),
        levels: after.cells.map(({ congestion }) => congestion.level),
      },
      { command, ...expected.result, said: this.world.said, levels: this.world.cells.map(({ level }) => level) },
    );
    this.compareBearers();
    const twinSpoke = checkTwin && result.decisions.length > 1;
    const own = [undue && 'an undue tick', twinSpoke && 'said all that its twin did'].filter((path) => path !== false);
    return [...pathsIn(result), ...own, ...this.world.paths];
  }

  edit(edit: Edit): string[] {
    const before = this.latest;
    this.restarted = undefined;
    this.world.paths = [];
    const path = this.applyEdit(edit);
    endIdleCaps(this.world);
    const after = this.checkState();
    acting.anObservingCellHarmsNobody(after, []);
    this.compareBearers();

    const overBudget = after.cells.some(({ config, usage }) => usage.gbrDlKbps > config.gbrDlKbps);
    const earlier = byName(before.bearers);
    const relevelled = after.bearers.some(({ bearer, arp }) => arp.level !== earlier[bearer].arp.level);
    return [
      path,
      ...this.world.paths,
      overBudget && 'left over budget',
      relevelled && 'default bearer re-levelled',
    ].filter((p) => p !== false);
  }

  private observesAfresh(id: string) {
    const cell = this.network.cells.get(id);
    if (!cell || !this.network.isObserving(cell)) return false;
    const { level, episode } = cell.congestion;
    return level === 0 || bearersIn(cell).every(({ spared }) => spared?.episode !== episode);
  }

  private checkInvariants(command: Command, result: Result, before: invariants.Snapshot, after: invariants.Snapshot) {
    invariants.aRefusalChangesNothing(before, after, result);
    invariants.onlyTheVulnerableArePreempted(before, result);
    invariants.admissionTakesOnlyWorseLevels(before, after, result);
    invariants.noBudgetIsExceeded(before, after);
    invariants.noUeLimitIsExceeded(before, after);
    invariants.everyDecisionIsExplained(command, result);

    if (command.op === 'attach' && !before.sessions.has(command.session)) this.apns.set(command.session, command.apn);
    acting.protectedApnsAreLeftAlone(this.network, (session) => this.apns.get(session), result);
    acting.anObservingCellHarmsNobody(after, result.decisions);
    acting.theBrakeBoundsAnyMinute(this.network, this.shedAt, result);
    if (command.op === 'report' || command.op === 'tick')
      acting.restoringNeverReachesTheExit(this.network, before, after);

    this.samples.record(this.network, command, result);
    this.samples.eachShedsOnceAndOnlyWhileFresh(this.network, result);
    if (command.op === 'tick') this.samples.silentCellsRestrainNobody(this.network);
    measuring.anIgnoredReportChangesNothing(before, after, result);
    measuring.blindSheddingTakesASetFew(this.network, result);
  }

  private applyEdit(edit: Edit) {
    const { network, world } = this;
    if ('controls' in edit || 'releaseBrake' in edit) {
      const wasEngaged = network.brake.engagedAt !== null;
      if ('controls' in edit) {
        setControls(network, edit.controls);
        naiveEdits.setControls(world, edit.controls);
      } else {
        releaseBrake(network);
        naiveEdits.releaseBrake(world);
      }
      if (!wasEngaged || network.brake.engagedAt !== null) return 'controls set';
      this.shedAt = [];
      return 'brake released';
    }
    if ('removeCell' in edit) {
      const cell = network.cells.get(edit.removeCell);
      if (cell) removeCell(network, cell);
      this.samples.forget(edit.removeCell);
      naiveEdits.removeCell(world, edit.removeCell);
      return 'cell removed';
    }
    if ('putCell' in edit) {
      const cell = network.cells.get(edit.putCell.id);
      const stranded = strandedBearers(cell ? [cell] : [], network.rulebooks.get(edit.putCell.policy)!);
      assert.deepEqual(stranded, naiveEdits.putCell(world, edit.putCell));
      if (stranded.size > 0) return 'reassignment refused';
      putCell(network, edit.putCell);
      return cell ? 'cell edited' : 'cell added';
    }
    const version = network.rulebooks.get(edit.name)!.ref.version + 1;
    const rulebook = new Rulebook({ name: edit.name, version }, edit.policy);
    const stranded = strandedBearers(cellsUnder(network, edit.name), rulebook);
    assert.deepEqual(stranded, naiveEdits.putPolicy(world, edit.name, edit.policy));
    if (stranded.size > 0) return 'policy refused';
    activatePolicy(network, rulebook);
    return 'policy edited';
  }

  private checkState() {
    const after = invariants.snapshot(this.network);
    invariants.countersEqualARecount(this.network, after);
    invariants.everyChangeIsAnnounced(this.latest, after, this.store.announced);
    this.store.announced.clear();
    return (this.latest = after);
  }

  private compareBearers() {
    assert.deepEqual(byName(viewAllBearers(this.network)), byName(viewBearers(this.world)));
  }
}
