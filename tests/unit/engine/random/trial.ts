import assert from 'node:assert/strict';
import { activatePolicy, apply, cellsUnder, createNetwork, outcomeSchema, putCell } from '@/server/engine';
import { removeCell, Rulebook, strandedBearers, viewAllBearers } from '@/server/engine';
import type { BearerView, Cell, Command, Network, Policy, Result } from '@/server/engine';
import * as naiveEdits from '../naive/edits';
import { createWorld, step } from '../naive/engine';
import { viewBearers, type World } from '../naive/world';
import * as invariants from './invariants';
import type { Edit } from './moves';

const byName = (bearers: BearerView[]) => Object.fromEntries(bearers.map((bearer) => [bearer.bearer, bearer]));

function pathsIn({ reason, unrelieved, decisions }: Result) {
  const causes = decisions.flatMap(({ facts }) => {
    if (facts.cause === 'HANDOVER') return [facts.cause, `HANDOVER for ${facts.obstacle.cause}`];
    return facts.cause === 'NO_CAPACITY' ? [facts.obstacle] : [facts.cause];
  });
  return [reason, unrelieved, ...causes].filter((path) => path !== undefined);
}

/** Both engines side by side. Each step fails if they differ or an invariant breaks, and returns the paths it took. */
export class Trial {
  world: World;
  private readonly network: Network;
  private readonly announced = new Set<string>();
  private latest: invariants.Snapshot;

  constructor(policies: Record<string, Policy>, cells: Cell[]) {
    this.world = createWorld(policies, cells);
    this.network = createNetwork(Object.entries(policies), cells);
    this.network.onSessionChange = (id) => this.announced.add(id);
    this.latest = invariants.snapshot(this.network);
  }

  command(command: Command): string[] {
    const before = this.latest;
    const result = apply(this.network, command);
    const after = this.checkState();
    invariants.aRefusalChangesNothing(before, after, result);
    invariants.onlyTheVulnerableArePreempted(before, result);
    invariants.admissionTakesOnlyWorseLevels(before, after, result);
    invariants.noBudgetIsExceeded(before, after);
    invariants.noUeLimitIsExceeded(before, after);
    invariants.everyDecisionIsExplained(command, result);

    const expected = step(this.world, command);
    this.world = expected.world;
    assert.deepEqual({ command, ...outcomeSchema.parse(result) }, { command, ...expected.result });
    this.compareBearers();
    return [...pathsIn(result), ...this.world.paths];
  }

  edit(edit: Edit): string[] {
    const before = this.latest;
    const path = this.applyEdit(edit);
    const after = this.checkState();
    this.compareBearers();

    const overBudget = after.cells.some(({ config, usage }) => usage.gbrDlKbps > config.gbrDlKbps);
    const earlier = byName(before.bearers);
    const relevelled = after.bearers.some(({ bearer, arp }) => arp.level !== earlier[bearer].arp.level);
    return [path, overBudget && 'left over budget', relevelled && 'default bearer re-levelled'].filter(
      (p) => p !== false,
    );
  }

  private applyEdit(edit: Edit) {
    const { network, world } = this;
    if ('removeCell' in edit) {
      const cell = network.cells.get(edit.removeCell);
      if (cell) removeCell(network, cell);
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
    invariants.everyChangeIsAnnounced(this.latest, after, this.announced);
    this.announced.clear();
    return (this.latest = after);
  }

  private compareBearers() {
    assert.deepEqual(byName(viewAllBearers(this.network)), byName(viewBearers(this.world)));
  }
}
