import type { LevelRow, Policy, QciRow } from '@/server/engine';
import {
  apnsCodec,
  errorRateCodec,
  flagCodec,
  numberCodec,
  resourceTypeCodec,
  resourceTypesCodec,
  rlcModeCodec,
  servicesCodec,
  textCodec,
  throttleCodec,
  type Codec,
} from './policy-codecs';
import { triggersCodec } from './policy-triggers';

export const TABLE_NAMES = ['levels', 'qci'] as const;
export type TableName = (typeof TABLE_NAMES)[number];
export type Settings = Omit<Policy, TableName>;
export type Codecs = Readonly<Record<string, Codec>>;

const required = numberCodec();
const percentage = numberCodec({ unit: '%' });
const seconds = numberCodec({ unit: 's', optional: true });

// Typed by the schema's keys, so that a new field of a policy cannot be left out of the editor or its files.
// Columns come in this order on screen, in an export and in a paste that has no header.

export const LEVEL_CODECS: Record<keyof LevelRow, Codec> = {
  level: required,
  enterPct: percentage,
  exitPct: percentage,
  arpThreshold: required,
  qciPriorityThreshold: numberCodec({ optional: true }),
  resourceTypes: resourceTypesCodec,
  services: servicesCodec,
  throttleKbps: throttleCodec,
  barNew: flagCodec,
  enterHoldSeconds: seconds,
  exitHoldSeconds: seconds,
  triggers: triggersCodec,
};

export const QCI_CODECS: Record<keyof QciRow, Codec> = {
  qci: required,
  service: textCodec,
  resourceType: resourceTypeCodec,
  priority: required,
  rlcMode: rlcModeCodec,
  delayBudgetMs: numberCodec({ unit: 'ms', optional: true }),
  errorRate: errorRateCodec,
};

export const SETTING_CODECS: Record<keyof Settings, Codec> = {
  preemption: flagCodec,
  selfPreemption: flagCodec,
  prioritySharing: flagCodec,
  raiseDefaultBearer: flagCodec,
  protectedApns: apnsCodec,
  maxBearersPerUe: required,
  maxUmBearersPerUe: required,
  maxDropsPerReport: required,
  maxBlindDropsPerReport: required,
};

export const SETTING_LABELS: Record<keyof Settings, string> = {
  preemption: 'Admission pre-emption',
  selfPreemption: 'Self pre-emption',
  prioritySharing: 'Priority sharing',
  raiseDefaultBearer: 'Raise the default bearer',
  protectedApns: 'Protected APNs',
  maxBearersPerUe: 'Bearers per UE',
  maxUmBearersPerUe: 'UM bearers per UE',
  maxDropsPerReport: 'Drops per load report',
  maxBlindDropsPerReport: 'Blind drops per report',
};

/** `key` is the field that tells one row from another. */
export const TABLES: Record<TableName, { title: string; key: string; codecs: Codecs }> = {
  levels: { title: 'threshold table', key: 'level', codecs: LEVEL_CODECS },
  qci: { title: 'QCI table', key: 'qci', codecs: QCI_CODECS },
};
