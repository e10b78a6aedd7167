import { readPeerState } from '@/server/db/peer-state';
import { networkName, type Command, type Network } from '@/server/engine';
import { UnavailableError } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { NpSettings } from '@/server/services/schemas/np';
import { RESULT, type Outcome } from '../codec/errors';
import type { Origin } from '../values/ids';
import { Deadlines } from './deadlines';
import type { Release, Releases } from './releases';
import { keyOf, PENDING_TRANSACTION, type Report } from './reports';
import { sessionsOf } from './sightings';

const KIND = 'np-level';

/** Who last reported on an IMSI and APN. It is stored as it is: add to it, never change it. */
interface Heard extends Release {
  readonly sessions: readonly string[];
  readonly level: number;
  readonly at: number;
}

interface Change {
  readonly heard: Heard;
  readonly isForgotten: boolean;
}

/** The PCRF's end of Np: it hands reported levels to the engine, and ends them when nobody repeats them. */
export class Levels {
  reportsReceived = 0;
  private readonly byKey = new Map<string, Heard>();
  private readonly keyBySession = new Map<string, string>();
  private readonly lapses = new Deadlines();
  /** False while memory may differ from the database. */
  private loaded = false;

  constructor(
    private readonly basics: Pick<Basics, 'db' | 'runtime'>,
    private readonly releases: Releases,
    private readonly settings: () => NpSettings,
  ) {}

  /** Until the next `load`, reports are answered with "too busy". */
  distrust(): void {
    this.loaded = false;
  }

  async load(): Promise<void> {
    if (this.loaded) return;
    const stored = [];
    for await (const heard of readPeerState<Heard>(this.basics.db, KIND)) stored.push(heard);
    for (const heard of [...this.byKey.values()]) this.forget(heard);
    for (const heard of stored.sort((a, b) => a.at - b.at)) this.remember(heard);
    this.loaded = true;
    await this.releaseEnded([...this.keyBySession.keys()]);
  }

  async take(reports: readonly Report[], rcaf: Origin): Promise<Outcome[]> {
    const { outcomes, stored } = await this.basics.runtime.read((network) => {
      if (!this.loaded) throw new UnavailableError();
      const changes: Change[] = [];
      const outcomes = reports.map((report) => this.hear(network, report, rcaf, changes));
      return { outcomes, stored: this.commit(changes, rcaf.host) };
    });
    await stored;
    this.reportsReceived += reports.length;
    return outcomes;
  }

  /** Of these sessions, those that have ended have their contexts released, here and at the RCAF. */
  async releaseEnded(ids: Iterable<string>): Promise<void> {
    const known = [...ids].filter((id) => this.keyBySession.has(id));
    if (known.length === 0 || !this.loaded) return;
    await this.basics.runtime.read((network) => {
      const ended = known.flatMap((id) => (network.ueBySession.has(id) ? [] : (this.keyBySession.get(id) ?? [])));
      const released = [...new Set(ended)].flatMap((key) => this.byKey.get(key) ?? []);
      for (const heard of released) this.releases.add(heard);
      return this.commit(released.map((heard) => this.forget(heard)));
    });
  }

  async endLapsed(): Promise<void> {
    const keys = this.lapses.takeDue(this.basics.runtime.now() - 1_000 * this.settings().levelLastsSeconds);
    const lapsed = keys.flatMap((key) => this.byKey.get(key) ?? []);
    await this.commit(lapsed.map((heard) => this.remember({ ...heard, level: 0 })));
  }

  private hear(network: Network, { imsi, apn: asSent, level }: Report, rcaf: Origin, changes: Change[]): Outcome {
    const subject = { imsi, apn: networkName(asSent), rcaf };
    if (this.releases.isPending(subject)) return PENDING_TRANSACTION;
    const sessions = sessionsOf(network, subject, this.settings()).map(({ id }) => id);
    if (sessions.length === 0) return RESULT.userUnknown;

    const before = this.byKey.get(keyOf(subject));
    if (before && before.rcaf.host.toLowerCase() !== rcaf.host.toLowerCase()) {
      // TS 23.203 6.1.15.3: "no congestion" speaks only for the RCAF that says it.
      if (level === 0) return RESULT.success;
      this.releases.add(before);
    }
    changes.push(this.remember({ ...subject, sessions, level, at: this.basics.runtime.now() }));
    return RESULT.success;
  }

  /** Memory goes first, so that reports that share a transaction see each other. */
  private remember(heard: Heard): Change {
    const key = keyOf(heard);
    this.forget(this.byKey.get(key) ?? heard);
    this.byKey.set(key, heard);
    for (const id of heard.sessions) this.keyBySession.set(id, key);
    if (heard.level > 0) this.lapses.set(key, heard.at);
    return { heard, isForgotten: false };
  }

  private forget(heard: Heard): Change {
    for (const id of heard.sessions) this.keyBySession.delete(id);
    this.byKey.delete(keyOf(heard));
    this.lapses.delete(keyOf(heard));
    return { heard, isForgotten: true };
  }

  private async commit(changes: readonly Change[], by = 'Headroom'): Promise<void> {
    if (changes.length === 0) return;
    const { throttleKbps, dropping, maxDropsPerReport } = this.settings();
    const levels = changes.flatMap(({ heard, isForgotten }) =>
      heard.sessions.map((session) => ({ session, level: isForgotten ? 0 : heard.level })),
    );
    const rows = changes.map(({ heard, isForgotten }) => ({
      kind: KIND,
      id: keyOf(heard),
      state: isForgotten ? null : heard,
    }));
    const notify: Command = { op: 'notify', by, levels, throttleKbps, maxDrops: dropping ? maxDropsPerReport : 0 };
    try {
      await this.basics.runtime.submit([notify], { peerState: () => rows });
    } catch (error) {
      this.distrust();
      throw error;
    }
  }
}
