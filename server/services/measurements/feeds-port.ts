import type { FeedInput, FeedStatus, FeedTrial } from '../schemas/feeds';
import type { Actor } from '../schemas/roles';

export interface Feeds {
  /** Only an administrator is shown their settings. */
  list(actor: Actor): Promise<FeedStatus[]>;
  save(actor: Actor, name: string, input: FeedInput, options?: { mustBeNew?: boolean }): Promise<FeedStatus>;
  remove(actor: Actor, name: string): Promise<void>;
  /** Polls once and stores nothing. `name` lends the credentials of that feed, if there is one. */
  trial(name: string | undefined, input: FeedInput): Promise<FeedTrial>;
  stop(): Promise<void>;
}
