import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { AlarmReceiver } from '@/server/db/generated/client';
import { isDatabaseOutage, repeat } from '@/server/runtime';
import type { Basics } from '../../context';
import { receiverKindSchema, type ReceiverKind, type TestOutcome } from '../../schemas/alarms';
import { alertmanager } from './alertmanager';
import type { Channel, Delivery } from './channel';
import { DeliveryError } from './post';
import { webhook } from './webhook';

const LOOK_EVERY_MS = 250;
const CHANNELS: Record<ReceiverKind, Channel> = { alertmanager, webhook };

/** A second after the first failure, twice as long after each further one, and at most a minute. */
export function retryAtOf({ failures, failedAt }: Pick<AlarmReceiver, 'failures' | 'failedAt'>): number | null {
  if (failures === 0 || !failedAt) return null;
  return failedAt.getTime() + Math.min(MINUTE_MS, SECOND_MS * 2 ** (failures - 1));
}

/** A failure that lies in the future was dated by a clock that has since stepped back. */
function isResting(receiver: AlarmReceiver): boolean {
  const now = Date.now();
  return now < (retryAtOf(receiver) ?? 0) && now >= (receiver.failedAt?.getTime() ?? 0);
}

/** Serves one receiver, at its own pace. All that it knows is stored, so its successor carries on where it stopped. */
export class Courier {
  private readonly channel: Channel;
  private readonly stopping = new AbortController();
  private readonly stopLooking: () => Promise<void>;
  private repeatedAt = -Infinity;

  constructor(
    private readonly basics: Basics,
    public receiver: AlarmReceiver,
    private readonly lastEventId: () => number,
  ) {
    this.channel = CHANNELS[receiverKindSchema.parse(receiver.kind)];
    this.stopLooking = repeat(LOOK_EVERY_MS, () =>
      this.deliverIfDue().catch((error: unknown) => {
        if (!isDatabaseOutage(error))
          basics.logger.error({ err: error, receiver: receiver.name }, 'Could not send alarms');
      }),
    );
  }

  /** It does not wait for a request that is under way. */
  stop(): Promise<void> {
    this.stopping.abort();
    return this.stopLooking();
  }

  /** A test that gets through also ends the wait for the next retry. */
  test(): Promise<TestOutcome> {
    return this.attempt(async (delivery) => {
      await this.channel.test(delivery);
      await this.note({ deliveredAt: new Date(), failures: 0 });
    });
  }

  private async deliverIfDue(): Promise<void> {
    const { receiver, channel } = this;
    if (this.basics.runtime.status.state !== 'ready' || isResting(receiver)) return;
    const { repeatEveryMs } = channel;
    const isRepeat =
      repeatEveryMs !== undefined && (receiver.failures > 0 || performance.now() - this.repeatedAt >= repeatEveryMs);
    if (!isRepeat && this.lastEventId() <= receiver.sentUpTo) return;
    const { delivered } = await this.attempt((delivery) => channel.deliver(delivery, isRepeat));
    if (isRepeat) this.repeatedAt = delivered ? performance.now() : -Infinity;
  }

  private async attempt(send: (delivery: Delivery) => Promise<void>): Promise<TestOutcome> {
    const { basics, receiver } = this;
    const advance: Delivery['advance'] = ({ sentUpTo, delivered, abandoned = 0 }) =>
      this.note({
        sentUpTo: BigInt(sentUpTo),
        abandoned: this.receiver.abandoned + abandoned,
        ...(delivered && { deliveredAt: new Date(), failures: 0 }),
      });
    const { signal } = this.stopping;
    try {
      await send({ basics, receiver, signal, upTo: this.lastEventId(), advance });
      return { delivered: true, error: null };
    } catch (error) {
      if (!(error instanceof DeliveryError)) throw error;
      if (signal.aborted) return { delivered: false, error: 'The receiver was changed, or Headroom is stopping.' };
      const failures = this.receiver.failures + 1;
      if (failures === 1)
        basics.logger.warn({ receiver: receiver.name }, `An alarm receiver is failing. ${error.message}`);
      await this.note({ failures, failedAt: new Date(), lastError: error.message });
      return { delivered: false, error: error.message };
    }
  }

  private async note(change: Partial<AlarmReceiver>): Promise<void> {
    this.receiver = { ...this.receiver, ...change };
    await this.basics.db.alarmReceiver.updateMany({ where: { name: this.receiver.name }, data: change });
  }
}
