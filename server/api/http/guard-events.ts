import { SECOND_MS } from '@/lib/time';
import { repeat } from '@/server/runtime';
import { UnauthenticatedError } from '@/server/services/access';
import { screenFor } from '@/server/services/accounts/privacy/screen';
import type { Context } from '@/server/services/context';
import type { Actor } from '@/server/services/schemas/roles';

const RECHECK_MS = 2 * SECOND_MS;

/** Screens a subscription's events, and ends it once its caller is no longer who it was. An outage does not end it. */
export async function* guardEvents(
  context: Context,
  events: AsyncIterable<unknown>,
  identifyAgain: () => Promise<Actor>,
): AsyncGenerator {
  let ending: UnauthenticatedError | undefined;
  const stopChecking = repeat(RECHECK_MS, async () => {
    try {
      const { id, role } = await identifyAgain();
      if (id !== context.actor.id || role !== context.actor.role)
        ending = new UnauthenticatedError('Your account has changed. Subscribe again.');
    } catch (error) {
      if (error instanceof UnauthenticatedError) ending = error;
    }
  });
  try {
    for await (const event of events) {
      if (ending) throw ending;
      yield await screenFor(context, event);
    }
  } finally {
    void stopChecking();
  }
}
