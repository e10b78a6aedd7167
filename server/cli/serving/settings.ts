import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import path from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { faultsOf, InputError, plainMessages } from '@/lib/input-error';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { isLoopback } from '@/server/api/http/origin-guard';
import type { InstallationKind } from '@/server/db/installation';
import type { DiameterFlags } from '@/server/diameter/flags';
import { hostNameSchema } from '@/server/services/schemas/signalling';
import type { WatchOptions } from '@/server/measurements/imports/watcher';

const number = z.string().trim().min(1).transform(Number).pipe(z.number('must be a number'));
/** An empty host would mean every address, and an empty folder the current one. */
const text = z.string().trim().min(1);
const flag = z.union([z.boolean(), z.stringbool()], 'must be true or false').default(false);

const optionsSchema = z.object({
  demo: flag,
  apiOnly: flag,
  replay: text.optional(),
  growth: number.pipe(z.number().gt(0).max(100)).optional(),
  seed: number.pipe(z.int32().min(0)).optional(),
  historyMinutes: number.pipe(z.number().min(0).max(240)).optional(),
  host: text.default('127.0.0.1'),
  port: number.pipe(z.int().min(0).max(65_535)).default(3_000),
  publicUrl: z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).optional(),
  dataDir: text.optional(),
  databaseUrl: text.optional(),
  retentionDays: number.pipe(z.number().gt(0).max(3_650)).optional(),
  silentAfter: number.pipe(z.number().min(1)).optional(),
  diameterPort: number.pipe(z.int().min(0).max(65_535)).optional(),
  diameterHost: z.string().trim().min(1).optional(),
  diameterPeer: z
    .union([z.array(z.string()), z.string().transform((list) => list.split(/[\s,]+/))])
    .pipe(z.array(hostNameSchema))
    .default([]),
  diameterTls: flag,
  diameterCert: text.optional(),
  diameterKey: text.optional(),
  diameterCa: text.optional(),
  watchDir: text.refine(isFolder, 'must be a folder that exists').optional(),
  watchSettle: number.pipe(z.number().min(0.1).max(3_600)).default(10),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
});

export type ServeFlags = Partial<Record<keyof z.input<typeof optionsSchema> | 'dev', string | string[] | boolean>>;

export interface Settings {
  readonly kind: InstallationKind;
  readonly replay: { readonly file: string; readonly growth: number } | undefined;
  readonly seed: number | undefined;
  readonly historyMinutes: number | undefined;
  readonly pages: 'built' | 'dev' | 'none';
  readonly host: string;
  readonly port: number;
  readonly publicUrl: URL | undefined;
  /** The console needs no sign-in from this machine. */
  readonly openDemo: boolean;
  readonly dataDir: string;
  readonly databaseUrl: string | undefined;
  readonly mayHaveStandby: boolean;
  readonly retentionMs: number;
  readonly silentAfterMs: number;
  readonly watch: WatchOptions | undefined;
  readonly apiToken: string | undefined;
  readonly diameter: DiameterFlags;
  readonly logLevel: string;
}

/** A flag wins over its environment variable. An empty variable counts as unset. */
export function resolveSettings(flags: ServeFlags, env: NodeJS.ProcessEnv): Settings {
  const fromEnv = (name: string): string | undefined => env[name]?.trim() || undefined;
  const given = Object.keys(optionsSchema.shape).map((key) => [
    key,
    flags[key as keyof ServeFlags] ?? fromEnv(envName(key)),
  ]);
  const parsed = optionsSchema.safeParse(Object.fromEntries(given), { error: plainMessages });
  if (!parsed.success) {
    const source = (key: string): string => (key in flags ? `--${kebabCase(key)}` : envName(key));
    throw InputError.of(faultsOf(parsed.error).map(({ field, message }) => ({ field: source(field), message })));
  }

  const { replay, growth, demo, watchDir, ...options } = parsed.data;
  if (growth !== undefined && replay === undefined) throw new InputError('--growth goes with --replay FILE.');
  const kind = replay === undefined ? (demo ? 'demo' : 'real') : 'replay';
  const real = kind === 'real';
  if (watchDir && !real) {
    throw new InputError(
      '--watch-dir cannot go with --demo or --replay: simulated and real data never share a database.',
    );
  }
  const databaseUrl = options.databaseUrl ?? fromEnv('DATABASE_URL');
  return {
    kind,
    replay: replay === undefined ? undefined : { file: replay, growth: growth ?? 1 },
    seed: options.seed,
    historyMinutes: options.historyMinutes,
    pages: options.apiOnly ? 'none' : flags.dev ? 'dev' : 'built',
    host: options.host,
    port: options.port,
    publicUrl: options.publicUrl === undefined ? undefined : new URL(options.publicUrl),
    openDemo: !real && isLoopback(options.host) && options.publicUrl === undefined,
    dataDir: path.resolve(options.dataDir ?? envPaths('headroom', { suffix: '' }).data, folderFor(kind, replay)),
    databaseUrl,
    mayHaveStandby: databaseUrl !== undefined,
    retentionMs: (options.retentionDays ?? (real ? 30 : 1)) * DAY_MS,
    // Real cells commonly report every 15 minutes; simulated ones every few seconds.
    silentAfterMs: options.silentAfter ? options.silentAfter * SECOND_MS : real ? 20 * MINUTE_MS : 30 * SECOND_MS,
    watch: watchDir ? { folder: path.resolve(watchDir), settleMs: options.watchSettle * SECOND_MS } : undefined,
    apiToken: fromEnv('HEADROOM_API_TOKEN'),
    diameter: {
      port: options.diameterPort,
      host: options.diameterHost,
      peers: options.diameterPeer,
      tls: options.diameterTls,
      certFile: options.diameterCert,
      keyFile: options.diameterKey,
      caFile: options.diameterCa,
    },
    logLevel: options.logLevel,
  };
}

/** Real data, the demo town and each replayed file get a database of their own. */
function folderFor(kind: InstallationKind, replay: string | undefined): string {
  if (replay === undefined) return kind;
  return `replay-${createHash('sha256').update(path.basename(replay)).digest('hex').slice(0, 8)}`;
}

function isFolder(name: string): boolean {
  try {
    return statSync(name).isDirectory();
  } catch {
    return false;
  }
}

function kebabCase(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function envName(key: string): string {
  return `HEADROOM_${kebabCase(key).replaceAll('-', '_').toUpperCase()}`;
}
