import type { Db } from './client';

const ROWS_PER_PAGE = 20_000;

export interface PeerStateRow {
  readonly kind: string;
  readonly id: string;
  /** Null removes it. */
  readonly state: object | null;
}

export async function* readPeerState<State>(db: Db, kind: string): AsyncGenerator<State> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: { id: string; state: State }[] = await db.$queryRaw`
      SELECT id, state FROM peer_state WHERE kind = ${kind} AND id > ${after} ORDER BY id LIMIT ${ROWS_PER_PAGE}`;
    for (const { state } of page) yield state;
    after = page.at(ROWS_PER_PAGE - 1)?.id;
  }
}
