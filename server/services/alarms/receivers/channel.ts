import type { AlarmReceiver } from '@/server/db/generated/client';
import type { Basics } from '../../context';
import { rankOf, severitySchema } from '../../schemas/alarms';

/** One attempt to bring a receiver up to date. */
export interface Delivery {
  readonly basics: Basics;
  readonly receiver: AlarmReceiver;
  readonly signal: AbortSignal;
  /** The last alarm event that was stored as it began. */
  readonly upTo: number;
  /** Stores how far it has come. */
  readonly advance: (progress: { sentUpTo: number; delivered?: boolean; abandoned?: number }) => Promise<void>;
}

/** How to talk to one kind of receiver. Both calls throw a DeliveryError if it does not take what is sent. */
export interface Channel {
  /** For a receiver that forgets what it is not told again. */
  readonly repeatEveryMs?: number;
  deliver(delivery: Delivery, isRepeat: boolean): Promise<void>;
  test(delivery: Delivery): Promise<void>;
}

export const TEST_WORDS = { title: 'Test from Headroom', summary: 'An administrator sent this to try the receiver.' };

export function minRankOf({ minSeverity }: AlarmReceiver): number {
  return rankOf(severitySchema.parse(minSeverity));
}
