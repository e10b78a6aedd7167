import { MINUTE_MS } from '@/lib/time';
import type { Basics } from '../context';
import type { Actor } from '../schemas/roles';
import { roleSchema } from './schemas/accounts';
import { digestOf } from './secrets';

const USE_NOTED_EVERY_MS = MINUTE_MS;
const UNATTENDED: Actor = { id: 'api', name: 'API', role: 'administrator' };

interface Holder {
  readonly actor: Actor;
  notedAt: number;
}

/** Checks tokens from memory, which is sound because a database has only one active server. */
export class TokenRing {
  private holders: Promise<Map<string, Holder>> | undefined;
  private readonly unattendedHash: string | undefined;

  constructor(
    private readonly basics: Pick<Basics, 'db' | 'logger' | 'runtime'>,
    unattendedToken: string | undefined,
  ) {
    this.unattendedHash = unattendedToken && digestOf(unattendedToken);
    basics.runtime.on('reload', () => this.refresh());
  }

  /** Whether HEADROOM_API_TOKEN is set. */
  get hasUnattended(): boolean {
    return this.unattendedHash !== undefined;
  }

  async holderOf(token: string): Promise<Actor | undefined> {
    const hash = digestOf(token);
    if (hash === this.unattendedHash) return UNATTENDED;
    const holder = (await (this.holders ??= this.load())).get(hash);
    if (holder) this.noteUse(holder);
    return holder?.actor;
  }

  /** The next check reads the table again. */
  refresh(): void {
    this.holders = undefined;
  }

  private async load(): Promise<Map<string, Holder>> {
    try {
      const tokens = await this.basics.db.apiToken.findMany();
      return new Map(
        tokens.map(({ hash, id, name, role }) => [
          hash,
          { actor: { id, name: `${name} (token)`, role: roleSchema.parse(role) }, notedAt: 0 },
        ]),
      );
    } catch (error) {
      this.refresh();
      throw error;
    }
  }

  private noteUse(holder: Holder): void {
    const now = Date.now();
    if (Math.abs(now - holder.notedAt) < USE_NOTED_EVERY_MS) return;
    holder.notedAt = now;
    this.basics.db.apiToken
      .updateMany({ where: { id: holder.actor.id }, data: { usedAt: new Date(now) } })
      .catch((error: unknown) => this.basics.logger.debug({ err: error }, "Could not note a token's use"));
  }
}
