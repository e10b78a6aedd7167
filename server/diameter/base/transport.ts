import { once } from 'node:events';
import net, { type Socket } from 'node:net';
import tls from 'node:tls';
import { explainSocketError } from './link';
import type { PeerConfig } from './peer';

/** In PEM. With `ca`, whoever connects must show a certificate that it signed for that peer's name. */
export interface TlsCredentials {
  readonly cert: string;
  readonly key: string;
  readonly ca?: string | undefined;
}

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  readonly tls?: boolean | undefined;
}

const MOST_CONNECTIONS = 1_024;
const HANDSHAKE_MS = 10_000;

export async function listen(
  { host, port, tls: secure }: ListenOptions,
  credentials: TlsCredentials | undefined,
  onSocket: (socket: Socket) => void,
): Promise<net.Server> {
  if (secure && !credentials) throw new Error('Diameter over TLS needs a certificate and its key.');
  const server = secure
    ? tls.createServer(
        { ...credentials, requestCert: credentials?.ca !== undefined, handshakeTimeout: HANDSHAKE_MS },
        onSocket,
      )
    : net.createServer(onSocket);
  server.on('tlsClientError', (_error, socket: Socket) => socket.destroy());
  server.maxConnections = MOST_CONNECTIONS;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const why = code === 'EADDRINUSE' ? 'the port is already in use' : message;
    throw new Error(`Diameter cannot listen on ${host}:${port}: ${why}.`, { cause: error });
  }
  // Running out of file descriptors, say, loses one caller and must not end the process.
  return server.on('error', () => undefined);
}

/** Whoever showed a certificate may go by no name but those in it. */
export function mayGoBy(socket: Socket, originHost: string): boolean {
  if (!(socket instanceof tls.TLSSocket) || !socket.authorized) return true;
  return tls.checkServerIdentity(originHost, socket.getPeerCertificate()) === undefined;
}

/** Under TLS, the certificate must be that of the peer's Origin-Host. */
export async function dial(
  originHost: string,
  { address, port, tls: secure }: NonNullable<PeerConfig['dial']>,
  credentials: TlsCredentials | undefined,
  signal: AbortSignal,
): Promise<Socket> {
  const socket = secure
    ? tls.connect({ ...credentials, host: address, port, servername: originHost })
    : net.connect(port, address);
  try {
    await once(socket, secure ? 'secureConnect' : 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw new Error(signal.aborted ? 'It did not answer.' : explainSocketError(error as NodeJS.ErrnoException), {
      cause: error,
    });
  }
}
