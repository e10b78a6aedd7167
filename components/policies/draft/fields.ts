import type { LevelRow, Policy, QciRow } from '@/server/engine';
import {
  errorRateCodec,
  flagCodec,
  numberCodec,
  resourceTypesCodec,
  servicesCodec,
  textCodec,
  type Codec,
} from './codecs';

export type Settings = Omit<Policy, 'levels' | 'qci'>;
export type Codecs = Readonly<Record<string, Codec>>;

const required = numberCodec();
const percentage = numberCodec({ unit: '%' });

// Typed by the schema's keys, so that a new field of a policy cannot be left out of the editor.

export const LEVEL_CODECS: Record<keyof LevelRow, Codec> = {
  level: required,
  enterPct: percentage,
  exitPct: percentage,
  arpThreshold: required,
  resourceTypes: resourceTypesCodec,
  qciPriorityThreshold: numberCodec({ optional: true }),
  services: servicesCodec,
  barNew: flagCodec,
};

export const QCI_CODECS: Record<keyof QciRow, Codec> = {
  qci: required,
  service: textCodec,
  resourceType: textCodec,
  priority: required,
  rlcMode: textCodec,
  delayBudgetMs: numberCodec({ unit: 'ms', optional: true }),
  errorRate: errorRateCodec,
};

export const SETTING_CODECS: Record<keyof Settings, Codec> = {
  preemption: flagCodec,
  prioritySharing: flagCodec,
  raiseDefaultBearer: flagCodec,
  maxBearersPerUe: required,
  maxUmBearersPerUe: required,
  maxDropsPerReport: required,
};
