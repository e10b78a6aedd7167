import { readPeerState, type PeerStateRow } from '@/server/db/peer-state';
import type { Basics } from '@/server/services/context';
import { contextFrom, storedForm, type StoredContext, type UeContext } from './context';
import type { Pcrfs, StoredPcrf } from './pcrfs';

const [CONTEXT, PCRF] = ['np-context', 'np-pcrf'];

/** The RCAF's memory. It is stored behind the fact: losing the last moment of it costs only a report sent again. */
export class Contexts {
  readonly byKey = new Map<string, UeContext>();
  readonly bySession = new Map<string, UeContext>();
  private unsaved = new Map<string, PeerStateRow>();
  private saving: Promise<void> | undefined;

  constructor(private readonly basics: Pick<Basics, 'db' | 'runtime' | 'logger'>) {}

  async load(pcrfs: Pcrfs): Promise<void> {
    const { db } = this.basics;
    for await (const { host, agreed } of readPeerState<StoredPcrf>(db, PCRF)) pcrfs.named(host).agreed = agreed;
    for await (const stored of readPeerState<StoredContext>(db, CONTEXT)) this.add(stored);
  }

  add(stored: StoredContext): UeContext {
    const context = contextFrom(stored);
    this.byKey.set(context.key, context);
    return context;
  }

  bind(context: UeContext, session: string | undefined): void {
    if (this.bySession.get(context.session ?? '') === context) this.bySession.delete(context.session ?? '');
    if (session !== undefined) this.bySession.set(session, context);
    context.session = session;
  }

  keep(context: UeContext): void {
    this.write({ kind: CONTEXT, id: context.key, state: storedForm(context) });
  }

  keepPcrf({ host, agreed }: StoredPcrf): void {
    this.write({ kind: PCRF, id: host, state: { host, agreed } });
  }

  remove(context: UeContext): void {
    this.bind(context, undefined);
    this.byKey.delete(context.key);
    this.write({ kind: CONTEXT, id: context.key, state: null });
  }

  /** What cannot be stored just now waits for the next call. */
  save(): Promise<void> {
    return (this.saving ??= this.saveAll());
  }

  private write(row: PeerStateRow): void {
    this.unsaved.set(`${row.kind} ${row.id}`, row);
    void this.save();
  }

  private async saveAll(): Promise<void> {
    // Lets the rest of one answer's changes join.
    await Promise.resolve();
    while (this.unsaved.size > 0) {
      const rows = this.unsaved;
      this.unsaved = new Map();
      try {
        await this.basics.runtime.submit([], { peerState: () => [...rows.values()] });
      } catch (error) {
        this.basics.logger.debug({ err: error }, 'Np contexts could not be stored yet');
        this.unsaved = new Map([...rows, ...this.unsaved]);
        break;
      }
    }
    this.saving = undefined;
  }
}
