import type { Logger } from 'pino';
import type { Db } from '@/server/db/client';
import type { InstallationKind } from '@/server/db/installation';
import type { Runtime } from '@/server/runtime';
import type { Accounts } from './accounts/open';
import type { AlarmDesk } from './alarms/desk';
import type { CaptureJobs } from './captures/port';
import type { Demo } from './demo/port';
import type { Lab } from './lab/port';
import type { Feeds } from './measurements/feeds-port';
import type { Imports } from './measurements/imports-port';
import type { Pulses } from './pulses';
import type { Pseudonyms } from './pseudonyms';
import type { Actor } from './schemas/roles';
import type { Coalescer } from './sharing/coalescer';
import type { Surveys } from './sharing/surveys';
import type { Gateways } from './signalling/port';

/** What the server's own background work needs. */
export interface Basics {
  readonly kind: InstallationKind;
  readonly db: Db;
  readonly runtime: Runtime;
  readonly logger: Logger;
  readonly pseudonyms: Pseudonyms;
  readonly pulses: Pulses;
  readonly surveys: Surveys;
  readonly coalescer: Coalescer;
  /** Where users reach the console, with no slash at the end. */
  readonly consoleUrl: string;
  /** A cell that has not reported for this long counts as silent. */
  readonly silentAfterMs: number;
  readonly retentionMs: number;
}

/** What the whole server shares. */
export interface Services extends Basics {
  readonly accounts: Accounts;
  readonly demo: Demo | undefined;
  readonly alarms: AlarmDesk;
  readonly lab: Lab;
  readonly signalling: Gateways;
  readonly imports: Imports;
  readonly feeds: Feeds;
  readonly captures: CaptureJobs;
}

/** The first argument of every service: the server, and who is asking. */
export interface Context extends Services {
  readonly actor: Actor;
}
