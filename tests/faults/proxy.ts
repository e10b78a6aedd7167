import { once } from 'node:events';
import net, { type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

export type Mishap = 'cut before' | 'cut after' | 'hang';

/** The message that commits a statement which is a transaction by itself. */
const SYNC = Buffer.from('S\0\0\0\x04');

/** Stands between a server and its Postgres, on loopback, and spoils connections as a network can. */
export async function startProxy(databaseUrl: string) {
  const target = new URL(databaseUrl);
  const sockets = new Set<Socket>();
  let trap: { marker: string; mishap: Mishap } | undefined;
  let isPartitioned = false;

  const server = net.createServer((near) => {
    const far = net.connect(Number(target.port), target.hostname);
    let [isMarked, isDead, cutAtAnswer] = [false, false, false];
    // A dead connection passes on nothing more, not even its end.
    const passes = () => !(isDead ||= isPartitioned);
    for (const [socket, other] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(socket.setNoDelay(true));
      socket.on('error', () => undefined).on('close', () => passes() && other.end());
    }
    near.on('data', (bytes: Buffer) => {
      isMarked ||= trap !== undefined && bytes.includes(trap.marker);
      if (trap && isMarked && bytes.subarray(-SYNC.length).equals(SYNC)) {
        const { mishap } = trap;
        [trap, isMarked] = [undefined, false];
        cutAtAnswer = mishap === 'cut after';
        // Postgres runs the statement and is not told to commit it, so it keeps its locks.
        if (!cutAtAnswer) far.write(bytes.subarray(0, -SYNC.length));
        isDead = !cutAtAnswer;
        if (mishap === 'cut before') near.resetAndDestroy();
      }
      if (passes()) far.write(bytes);
    });
    far.on('data', (bytes: Buffer) => {
      if (cutAtAnswer) near.resetAndDestroy();
      else if (passes()) near.write(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });

  const url = new URL(databaseUrl);
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  url.searchParams.set('sslmode', 'disable');
  return {
    url: url.href,
    /** Strikes once, at the commit of the statement that carries the marker. */
    spoilCommit: (marker: string, mishap: Mishap) => void (trap = { marker, mishap }),
    /** Every connection that is used meanwhile hangs for good. */
    partition: (is: boolean) => void (isPartitioned = is),
  };
}
