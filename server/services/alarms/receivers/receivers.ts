import { InputError } from '@/lib/input-error';
import type { Transaction } from '@/server/db/client';
import type { AlarmReceiver } from '@/server/db/generated/client';
import { takingTurns } from '@/server/runtime';
import { audit } from '../../audit';
import type { Basics } from '../../context';
import { NotFoundError } from '../../errors';
import {
  receiverKindSchema,
  severitySchema,
  type ReceiverInput,
  type ReceiverStatus,
  type TestOutcome,
} from '../../schemas/alarms';
import type { Actor } from '../../schemas/roles';
import { isoTime } from '../publish';
import { describeRemoval, describeSave } from './changes';
import { Courier, retryAtOf } from './courier';
import { MOST_WAITING, waitingFor } from './webhook';

const UNTRIED = { deliveredAt: null, failures: 0, failedAt: null, lastError: null };

/** The receivers that alarms go to, with a courier for each. */
export class Receivers {
  private readonly couriers = new Map<string, Courier>();
  private readonly inTurn = takingTurns();
  private stopped = false;

  constructor(
    private readonly basics: Basics,
    private readonly lastEventId: () => number,
  ) {}

  async start(): Promise<void> {
    for (const receiver of await this.basics.db.alarmReceiver.findMany()) this.employ(receiver);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.inTurn(() => Promise.all([...this.couriers.values()].map((courier) => courier.stop())));
  }

  async list(): Promise<ReceiverStatus[]> {
    const receivers = await this.basics.db.alarmReceiver.findMany({ orderBy: { name: 'asc' } });
    return Promise.all(receivers.map((receiver) => this.statusOf(receiver)));
  }

  /** A new receiver hears of what happens from now on. One that is mended keeps its backlog. */
  async save(actor: Actor, name: string, input: ReceiverInput, { mustBeNew = false } = {}): Promise<ReceiverStatus> {
    const saved = await this.change(name, async (tx, before) => {
      if (before && mustBeNew) throw InputError.of([{ field: 'name', message: 'is taken by another receiver' }]);
      const { kind, url, minSeverity, secret = kind === 'webhook' ? (before?.secret ?? null) : null } = input;
      const settings = { kind, url, minSeverity, secret };
      const hasMoved = before?.kind !== kind || before.url !== url;
      const after = await tx.alarmReceiver.upsert({
        where: { name },
        create: { name, ...settings, sentUpTo: this.lastEventId() },
        update: { ...settings, ...(hasMoved && UNTRIED) },
      });
      await audit(tx, actor, describeSave(before, after));
      return after;
    });
    return this.statusOf(saved);
  }

  async remove(actor: Actor, name: string): Promise<void> {
    await this.change(name, async (tx, before) => {
      if (!before) throw noSuchReceiver(name);
      await tx.alarmReceiver.delete({ where: { name } });
      await audit(tx, actor, describeRemoval(before));
      return null;
    });
  }

  async test(name: string): Promise<TestOutcome> {
    const courier = await this.inTurn(() => Promise.resolve(this.couriers.get(name)));
    if (!courier) throw noSuchReceiver(name);
    return courier.test();
  }

  /** The courier stands down meanwhile, so that nothing more goes to an old address. */
  private change<After extends AlarmReceiver | null>(
    name: string,
    write: (tx: Transaction, before: AlarmReceiver | null) => Promise<After>,
  ): Promise<After> {
    const { db } = this.basics;
    return this.inTurn(async () => {
      const courier = this.couriers.get(name);
      await courier?.stop();
      this.couriers.delete(name);
      try {
        const after = await db.$transaction(async (tx) =>
          write(tx, await tx.alarmReceiver.findUnique({ where: { name } })),
        );
        if (after) this.employ(after);
        return after;
      } catch (error) {
        if (courier) this.employ(courier.receiver);
        throw error;
      }
    });
  }

  private employ(receiver: AlarmReceiver): void {
    if (!this.stopped) this.couriers.set(receiver.name, new Courier(this.basics, receiver, this.lastEventId));
  }

  private async statusOf(receiver: AlarmReceiver): Promise<ReceiverStatus> {
    const { name, url, deliveredAt, failures, failedAt, lastError, abandoned } = receiver;
    const kind = receiverKindSchema.parse(receiver.kind);
    const where = waitingFor(receiver, this.lastEventId());
    const waiting = kind === 'webhook' ? await this.basics.db.alarmEvent.count({ where, take: MOST_WAITING }) : 0;
    const retryAt = kind === 'webhook' && waiting === 0 ? null : retryAtOf(receiver);
    return {
      name,
      kind,
      url,
      minSeverity: severitySchema.parse(receiver.minSeverity),
      hasSecret: receiver.secret !== null,
      state: failures > 0 ? 'failing' : deliveredAt ? 'working' : 'untried',
      deliveredAt: deliveredAt?.toISOString() ?? null,
      lastError: failedAt && lastError ? { at: failedAt.toISOString(), message: lastError } : null,
      retryAt: retryAt === null ? null : isoTime(retryAt),
      waiting,
      abandoned,
    };
  }
}

function noSuchReceiver(name: string): NotFoundError {
  return new NotFoundError(`There is no receiver named "${name}".`);
}
