// The invariants of measurements. They go by the commands that were sent, not by what the engine remembers of them.
import assert from 'node:assert/strict';
import { explainDecision, metricInWords, type Command, type Network, type Result } from '@/server/engine';
import type { Snapshot } from './invariants';

interface Heard {
  at: number;
  measuredAt: number | undefined;
  shedAt: number;
  /** The times of measurement that have shed. */
  spent: Set<number>;
}

export class SampleLog {
  private readonly cells = new Map<string, Heard>();

  record({ now }: Network, command: Command, { outcome, ignored }: Result) {
    if (command.op !== 'report' || outcome !== 'ok' || ignored) return;
    const measuredAt = command.measuredAt === undefined ? undefined : Date.parse(command.measuredAt);
    const earlier = this.cells.get(command.cell) ?? { shedAt: -Infinity, spent: new Set<number>() };
    this.cells.set(command.cell, { ...earlier, at: now, measuredAt });
  }

  forget(cell: string) {
    this.cells.delete(cell);
  }

  eachShedsOnceAndOnlyWhileFresh({ now, silentAfterMs }: Network, { decisions }: Result) {
    const sheddings = decisions.filter(({ kind, facts }) => !kind.startsWith('WOULD_') && 'cellLevel' in facts);
    for (const cell of new Set(sheddings.map(({ cell }) => cell))) {
      const heard = this.cells.get(cell)!;
      const { at, measuredAt, shedAt, spent } = heard;
      assert.ok(now - (measuredAt ?? at) <= silentAfterMs, `${cell} shed for a stale load`);
      heard.shedAt = now;
      if (measuredAt === undefined) continue;
      assert.ok(!spent.has(measuredAt), `${cell} shed twice for one measurement`);
      assert.ok(measuredAt > shedAt, `${cell} shed for a load measured before it last shed`);
      spent.add(measuredAt);
    }
  }

  /** After a tick. Only a level bars. */
  silentCellsRestrainNobody({ now, silentAfterMs, cells }: Network) {
    for (const [id, { at }] of this.cells) {
      if (now - at <= silentAfterMs) continue;
      const { congestion, usage } = cells.get(id)!;
      assert.deepEqual([congestion.level, congestion.holds, congestion.unrelieved, usage.throttled], [0, [], null, 0]);
    }
  }
}

export function anIgnoredReportChangesNothing(before: Snapshot, after: Snapshot, result: Result) {
  if (result.ignored) assert.deepEqual([after, result.decisions], [before, []]);
}

export function blindSheddingTakesASetFew({ cells }: Network, { decisions, levelChanges = [] }: Result) {
  for (const { level, previousLevel } of levelChanges) assert.notEqual(level, previousLevel);
  for (const decision of decisions) {
    const { facts } = decision;
    if (!('cellLevel' in facts)) continue;
    const { config, rulebook } = cells.get(decision.cell)!;
    assert.equal(facts.blind ?? false, facts.breaches !== undefined || config.dlKbps === 0);
    if (facts.blind) assert.ok(facts.rank <= rulebook.policy.maxBlindDropsPerReport, 'too many were shed blind');
    const sentence = explainDecision(decision).toLowerCase();
    for (const { metric } of facts.breaches ?? []) assert.ok(sentence.includes(metricInWords(metric).toLowerCase()));
  }
}
