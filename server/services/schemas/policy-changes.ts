import { formatCount, listInWords } from '@/lib/units';
import { spellRate } from '@/lib/parse-rate';
import type { LevelRow, Policy, QciRow } from '@/server/engine/schemas/policy';
import { arpRangeInWords, levelSentence } from '@/server/engine/schemas/policy-words';
import { SETTING_LABELS, type Settings } from './policy-fields';
import { triggersCodec } from './policy-triggers';

export interface PolicyChange {
  readonly kind: 'added' | 'removed' | 'changed';
  /** "Level 2", "QCI 9" or the name of a setting. */
  readonly subject: string;
  /** Reads on from the subject: "starts at 85% load instead of 88%". */
  readonly text: string;
}

/** The words that lead up to a field's value, and that value in words. Equal words mean no change. */
type Wording<Row> = readonly [lead: string, say: (row: Row) => string];

export const RESOURCE_TYPE_NAMES: Record<QciRow['resourceType'], string> = {
  NON_GBR: 'Non-GBR',
  GBR: 'GBR',
  DELAY_CRITICAL_GBR: 'Delay-critical GBR',
};

const CHANGES_SUMMARISED = 6;

const quoted = (names: readonly string[]): string => listInWords([...new Set(names)].sort().map((name) => `“${name}”`));
const onOff = (flag: boolean): string => (flag ? 'on' : 'off');
const wait = (seconds: number | undefined): string => (seconds ? `after ${seconds} s` : 'at once');

function typesInWords({ resourceTypes }: LevelRow): string {
  if (!resourceTypes.includes('GBR')) return 'only non-GBR bearers';
  return resourceTypes.includes('NON_GBR') ? 'GBR and non-GBR bearers' : 'only GBR bearers';
}

const LEVEL_WORDS: Record<Exclude<keyof LevelRow, 'level'>, Wording<LevelRow>> = {
  enterPct: ['starts at a load of', (row) => `${row.enterPct}%`],
  exitPct: ['ends below a load of', (row) => `${row.exitPct}%`],
  arpThreshold: ['takes', (row) => arpRangeInWords(row.arpThreshold)],
  qciPriorityThreshold: [
    'takes',
    (row) => (row.qciPriorityThreshold ? `QCI priority ${row.qciPriorityThreshold} or worse` : 'any QCI priority'),
  ],
  resourceTypes: ['takes', typesInWords],
  services: ['takes', (row) => (row.services ? quoted(row.services) || 'no service' : 'any service')],
  throttleKbps: [
    'sheds by',
    (row) => (row.throttleKbps === undefined ? 'dropping' : `throttling to ${spellRate(row.throttleKbps)}`),
  ],
  barNew: ['has new bearers that match', (row) => (row.barNew ? 'refused' : 'admitted')],
  enterHoldSeconds: ['starts', (row) => wait(row.enterHoldSeconds)],
  exitHoldSeconds: ['ends', (row) => wait(row.exitHoldSeconds)],
  triggers: [
    'is triggered by',
    (row) => (row.triggers ? `load, or ${triggersCodec.spell(row.triggers)}` : 'load alone'),
  ],
};

const QCI_WORDS: Record<Exclude<keyof QciRow, 'qci'>, Wording<QciRow>> = {
  service: ['is called', (row) => (row.service ? quoted([row.service]) : 'nothing')],
  resourceType: ['is', (row) => RESOURCE_TYPE_NAMES[row.resourceType]],
  priority: ['has priority', (row) => String(row.priority)],
  rlcMode: ['has RLC mode', (row) => row.rlcMode],
  delayBudgetMs: ['has a delay budget of', (row) => (row.delayBudgetMs ? `${row.delayBudgetMs} ms` : 'none')],
  errorRate: ['has an error rate of', (row) => row.errorRate?.toExponential() ?? 'none'],
};

const SETTING_WORDS: Record<keyof Settings, Wording<Settings>> = {
  preemption: ['is', (policy) => onOff(policy.preemption)],
  selfPreemption: ['is', (policy) => onOff(policy.selfPreemption)],
  prioritySharing: ['is', (policy) => onOff(policy.prioritySharing)],
  raiseDefaultBearer: ['is', (policy) => onOff(policy.raiseDefaultBearer)],
  protectedApns: ['are', (policy) => quoted(policy.protectedApns) || 'none'],
  maxBearersPerUe: ['are limited to', (policy) => formatCount(policy.maxBearersPerUe)],
  maxUmBearersPerUe: ['are limited to', (policy) => formatCount(policy.maxUmBearersPerUe)],
  maxDropsPerReport: ['are limited to', (policy) => formatCount(policy.maxDropsPerReport)],
  maxBlindDropsPerReport: ['are limited to', (policy) => formatCount(policy.maxBlindDropsPerReport)],
};

/** Everything that differs between two policies, in words. The order of rows and names is no difference. */
export function describeChanges(before: Policy, after: Policy): PolicyChange[] {
  const settings = Object.entries(SETTING_WORDS).flatMap(([field, wording]) =>
    compare(SETTING_LABELS[field as keyof Settings], wording, before, after),
  );
  return [
    ...compareTables(before.levels, after.levels, {
      name: 'Level',
      keyOf: (row) => row.level,
      words: LEVEL_WORDS,
      describe: (row) => levelSentence(row).replace(/^From(.*)\.$/, 'from$1'),
    }),
    ...compareTables(before.qci, after.qci, {
      name: 'QCI',
      keyOf: (row) => row.qci,
      words: QCI_WORDS,
      describe: ({ service, resourceType, priority }) =>
        [service, RESOURCE_TYPE_NAMES[resourceType], `priority ${priority}`].filter(Boolean).join(', '),
    }),
    ...settings,
  ];
}

export function changeSentence({ subject, text }: PolicyChange): string {
  return `${subject} ${text}.`;
}

/** The first few changes, as sentences. */
export function summariseChanges(changes: readonly PolicyChange[]): string {
  const sentences = changes.slice(0, CHANGES_SUMMARISED).map(changeSentence);
  if (changes.length > sentences.length) sentences.push(`And ${changes.length - sentences.length} more.`);
  return sentences.join(' ') || 'Nothing changed.';
}

function compare<Row>(subject: string, [lead, say]: Wording<Row>, before: Row, after: Row): PolicyChange[] {
  if (say(before) === say(after)) return [];
  return [{ kind: 'changed', subject, text: `${lead} ${say(after)} instead of ${say(before)}` }];
}

interface TableWording<Row> {
  readonly name: string;
  readonly keyOf: (row: Row) => number;
  readonly words: Readonly<Record<string, Wording<Row>>>;
  readonly describe: (row: Row) => string;
}

function compareTables<Row>(before: readonly Row[], after: readonly Row[], table: TableWording<Row>): PolicyChange[] {
  const { name, keyOf, words, describe } = table;
  const keys = [...new Set([...before, ...after].map(keyOf))].sort((a, b) => a - b);
  return keys.flatMap((key): PolicyChange[] => {
    const subject = `${name} ${key}`;
    const [was, now] = [before, after].map((rows) => rows.find((row) => keyOf(row) === key));
    if (was && now) return Object.values(words).flatMap((wording) => compare(subject, wording, was, now));
    if (now) return [{ kind: 'added', subject, text: `is added: ${describe(now)}` }];
    return was ? [{ kind: 'removed', subject, text: `is removed (${describe(was)})` }] : [];
  });
}
