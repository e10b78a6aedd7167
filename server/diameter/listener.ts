import type { AddressInfo, Server, Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { listen, type ListenOptions, type TlsCredentials } from './base/transport';

export interface Listening {
  /** "127.0.0.1:3868". */
  readonly address: string;
  readonly port: number;
  readonly tls: boolean;
}

/** The port that peers connect to. Moving it leaves their connections alone. */
export class Listener {
  options: ListenOptions | undefined;
  private server: Server | undefined;
  /** With whether each came over TLS. */
  private readonly accepted = new Map<Socket, boolean>();

  constructor(
    private readonly credentials: TlsCredentials | undefined,
    private readonly onSocket: (socket: Socket) => void,
  ) {}

  get listening(): Listening | undefined {
    if (!this.server) return undefined;
    const { address, family, port } = this.server.address() as AddressInfo;
    return {
      address: `${family === 'IPv6' ? `[${address}]` : address}:${port}`,
      port,
      tls: this.options?.tls ?? false,
    };
  }

  /** If the new port cannot be taken, it rejects and listens as before. */
  async moveTo(options: ListenOptions | undefined): Promise<void> {
    if (isDeepStrictEqual(options, this.options)) return;
    const [before, port] = [this.options, this.listening?.port];
    // A port cannot be held twice, so one that stays must be let go of first. "Any port" stays where it landed.
    const staysOnPort = before && options && port !== undefined && [port, before.port].includes(options.port);
    if (staysOnPort) await this.bind(undefined);
    try {
      await this.bind(staysOnPort ? { ...options, port } : options);
      this.options = options;
    } catch (error) {
      if (staysOnPort) await this.bind({ ...before, port });
      throw error;
    }
  }

  /** Closes the connections that would not be accepted any more. */
  closeOutdated(): void {
    for (const [socket, tls] of this.accepted) if (!this.options || (this.options.tls && !tls)) socket.destroy();
  }

  private async bind(options: ListenOptions | undefined): Promise<void> {
    const accept = (socket: Socket): void => {
      this.accepted.set(socket, options?.tls ?? false);
      socket.once('close', () => this.accepted.delete(socket));
      this.onSocket(socket);
    };
    const server = options && (await listen(options, this.credentials, accept));
    this.server?.close();
    this.server = server;
  }
}
