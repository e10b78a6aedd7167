import { formatRate, listInWords, plural } from '@/lib/units';
import { arpRangeInWords, formatMetric, levelCoversQci, metricInWords, metricSchema } from '@/server/engine';
import type { CellState, LevelRow, Metric, Policy, QciRow } from '@/server/engine';
import type { PolicyWarning } from '../schemas/policies';
import { DROPPED, fateAt, SPARED, vitalKindOf } from './fate';
import { totalOf, type Sheddable } from './sheddable';

const QCIS_NAMED = 6;
/** LTE's priorities run from 0.5 to 9, and 5G's from 5 to 90. */
const BEST_NR_ONLY_PRIORITY = 10;

type Finding = Pick<PolicyWarning, 'message' | 'advice'>;
/** Undefined while no cell reports, since nothing can then be said. */
type Sent = readonly Metric[] | undefined;
type Check = (level: LevelRow, policy: Policy, live: readonly Sheddable[], sent: Sent) => Finding | undefined;

const CHECKS: Record<string, Check> = {
  MATCHES_NO_QCI: matchesNoQci,
  UNKNOWN_SERVICE: namesUnknownService,
  SPARES_LOWER_LEVEL: sparesWhatLowerTakes,
  EXPOSES_VITAL_BEARERS: exposesVitalBearers,
  NO_GAP: hasNoGap,
  TRIGGER_NO_GAP: triggerHasNoGap,
  METRIC_NOT_REPORTED: needsUnreportedMetric,
  ARP_15: takesOnlyArp15,
};

/** What is allowed in a threshold table, but is seldom meant. */
export function lintPolicy(policy: Policy, live: readonly Sheddable[], sent?: Sent): PolicyWarning[] {
  return policy.levels.flatMap((level) =>
    Object.entries(CHECKS).flatMap(([rule, check]) => {
      const finding = check(level, policy, live, sent);
      return finding ? [{ level: level.level, rule, ...finding }] : [];
    }),
  );
}

export function metricsSentBy(reporting: readonly Pick<CellState, 'congestion'>[]): Sent {
  if (reporting.length === 0) return undefined;
  return metricSchema.options.filter((metric) =>
    reporting.some(({ congestion }) => congestion.load?.metrics?.[metric] !== undefined),
  );
}

function coveredBy(level: LevelRow, { qci }: Policy): QciRow[] {
  return qci.filter((row) => levelCoversQci(level, row));
}

function nameQcis(rows: readonly { qci: number }[]): string {
  const all = [...new Set(rows.map(({ qci }) => qci))].sort((a, b) => a - b).map(String);
  const named = all.length > QCIS_NAMED + 1 ? [...all.slice(0, QCIS_NAMED), `${all.length - QCIS_NAMED} more`] : all;
  return `QCI ${listInWords(named)}`;
}

function matchesNoQci(level: LevelRow, policy: Policy): Finding | undefined {
  if (coveredBy(level, policy).length > 0) return undefined;
  const { qciPriorityThreshold: threshold, ...otherCriteria } = level;
  const priorities = coveredBy(otherCriteria, policy).map(({ priority }) => priority);
  if (threshold === undefined || priorities.length === 0) {
    return {
      message: 'Matches no QCI, so it sheds nobody: none has this bearer type and one of these services.',
      advice: 'Choose another type or other services.',
    };
  }
  const [best, worst] = [Math.min(...priorities), Math.max(...priorities)];
  const onNrScale = isLte(policy) && threshold >= BEST_NR_ONLY_PRIORITY && threshold / 10 <= worst;
  return {
    message: `Matches no QCI, so it sheds nobody: it asks for priority ${threshold} or worse, and those it could take run from ${best} to ${worst}.`,
    advice: onNrScale ? `On 5G’s scale ${threshold} means LTE’s ${threshold / 10}: use that.` : `Use ${worst} or less.`,
  };
}

function namesUnknownService(level: LevelRow, { qci }: Policy): Finding | undefined {
  const unknown = level.services?.filter((name) => !qci.some(({ service }) => service === name)) ?? [];
  if (unknown.length === 0) return undefined;
  const names = unknown.map((name) => `“${name}”`);
  return {
    message: `No QCI is called ${listInWords(names, 'or')}.`,
    advice: 'Choose the services again from the QCI table.',
  };
}

function sparesWhatLowerTakes(level: LevelRow, policy: Policy): Finding | undefined {
  // A level that matches nothing has been told so already.
  if (coveredBy(level, policy).length === 0) return undefined;
  for (const lower of policy.levels.filter((each) => each.level < level.level).reverse()) {
    const arp = lower.arpThreshold;
    const eased = policy.qci.filter((row) => fateAt(level, row, arp) < fateAt(lower, row, arp));
    if (eased.length === 0) continue;
    const verb = eased.some((row) => fateAt(lower, row, arp) === DROPPED) ? 'drops' : 'throttles';
    const consequence = `which level ${lower.level} ${verb}, so they are safer in a fuller cell.`;
    if (level.arpThreshold > arp) {
      const arps = level.arpThreshold - arp === 1 ? `${arp}` : `${arp} to ${level.arpThreshold - 1}`;
      return {
        message: `Spares bearers of ARP ${arps}, ${consequence}`,
        advice: `Take ${arpRangeInWords(arp)} here too.`,
      };
    }
    const spared = eased.filter((row) => fateAt(level, row, arp) === SPARED);
    if (spared.length > 0) {
      return {
        message: `Spares bearers of ${nameQcis(spared)}, ${consequence}`,
        advice: `Widen this level’s priority, type or services, or narrow level ${lower.level}’s.`,
      };
    }
    return {
      message: `Only throttles, to ${formatRate(level.throttleKbps ?? 0)}, bearers ${consequence}`,
      advice: `Drop here too, or throttle at level ${lower.level}.`,
    };
  }
  return undefined;
}

function exposesVitalBearers(level: LevelRow, policy: Policy, live: readonly Sheddable[]): Finding | undefined {
  const covered = new Set(coveredBy(level, policy).map(({ qci }) => qci));
  const exposed = live.filter(({ qci, arp }) => covered.has(qci) && arp >= level.arpThreshold && vitalKindOf(qci, arp));
  if (exposed.length === 0) return undefined;
  const kinds = new Set(exposed.flatMap(({ qci, arp }) => vitalKindOf(qci, arp) ?? []));
  const counts = [...kinds].sort().map((kind) => {
    const groups = exposed.filter(({ qci, arp }) => vitalKindOf(qci, arp) === kind);
    return `${plural(totalOf(groups), `live ${kind} bearer`)} (${nameQcis(groups)})`;
  });
  const worstArp = Math.max(...exposed.map(({ arp }) => arp));
  const priorities = policy.qci.filter((row) => exposed.some(({ qci }) => qci === row.qci)).map((row) => row.priority);
  const byPriority = `QCI priority threshold above ${Math.max(...priorities)}`;
  return {
    message: `Exposes ${listInWords(counts)}.`,
    advice: `To spare them, raise the ${worstArp < 15 ? `ARP threshold above ${worstArp} or the ` : ''}${byPriority}.`,
  };
}

function hasNoGap({ enterPct, exitPct }: LevelRow): Finding | undefined {
  if (exitPct < enterPct) return undefined;
  return {
    message: `Starts and ends at the same ${enterPct}%, so a cell near that load will flap in and out of it.`,
    advice: 'Set the exit load a few points lower.',
  };
}

function triggerHasNoGap({ triggers }: LevelRow): Finding | undefined {
  const gapless = triggers?.thresholds.filter(({ enter, exit = enter }) => exit === enter) ?? [];
  if (gapless.length === 0) return undefined;
  const names = gapless.map(({ metric, enter }) => `${metricInWords(metric)} (${formatMetric(metric, enter)})`);
  return {
    message: `Starts and ends at the same ${listInWords(names)}, so a cell near that will flap in and out of it.`,
    advice: 'Give the trigger a lower exit.',
  };
}

function needsUnreportedMetric(
  { triggers }: LevelRow,
  _policy: Policy,
  _live: unknown,
  sent: Sent,
): Finding | undefined {
  if (!triggers || !sent) return undefined;
  const missing = triggers.thresholds.map(({ metric }) => metric).filter((metric) => !sent.includes(metric));
  if (missing.length === 0) return undefined;
  const inert = triggers.match === 'ALL' || missing.length === triggers.thresholds.length;
  const consequence = inert ? 'only load can start this level' : 'that part of the trigger does nothing';
  return {
    message: `None of this policy’s reporting cells sends ${listInWords(missing.map(metricInWords), 'or')}, so ${consequence}.`,
    advice: 'Add it to the cells’ feed, or take it out of the trigger.',
  };
}

/** TS 36.413 9.2.1.60. NGAP has no such exception. */
function takesOnlyArp15({ arpThreshold }: LevelRow, policy: Policy): Finding | undefined {
  if (arpThreshold < 15 || !isLte(policy)) return undefined;
  return {
    message: 'Takes only ARP 15, which an LTE base station treats as “no priority” and never pre-empts.',
    advice: 'Give the least important bearers ARP 14, and use 14 here.',
  };
}

/** By most of its priorities, so that a few of an operator's own QCIs do not decide it. */
function isLte({ qci }: Policy): boolean {
  return qci.filter(({ priority }) => priority < BEST_NR_ONLY_PRIORITY).length * 2 >= qci.length;
}
