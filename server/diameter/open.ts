import { InputError } from '@/lib/input-error';
import { takingTurns } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { Demo } from '@/server/services/demo/port';
import type { DiameterChange, DiameterSettings } from '@/server/services/schemas/diameter';
import type { Actor } from '@/server/services/schemas/roles';
import type { Signalling, Stranger } from './desk/signalling';
import type { GatewaySession } from '@/server/services/signalling/port';
import { readDiameterSettings, storeDiameterSettings } from '@/server/services/signalling/settings-store';
import type { TlsCredentials } from './base/transport';
import { listenerFor, peersFor, readCredentials, type DiameterFlags } from './flags';
import { Listener, type Listening } from './listener';
import { startStack, type Stack } from './stack';
import { withStranger } from './trace/strangers';
import { Trace } from './trace/trace';

/** With `demo`, a simulated core runs too, and pauses with it. */
export async function openSignalling(basics: Basics, flags: DiameterFlags, demo?: Demo): Promise<Signalling> {
  const credentials = await readCredentials(flags);
  const signalling = new LiveSignalling(basics, flags, credentials, demo, await readDiameterSettings(basics));
  try {
    await signalling.start();
  } catch (error) {
    await signalling.stop();
    throw error;
  }
  return signalling;
}

/** Keeps Diameter running as its settings say: off until there is a port to listen on or a peer to dial. */
class LiveSignalling implements Signalling {
  readonly trace = new Trace((session, address) => this.findUe(session, address));
  stack: Stack | undefined;
  problem: string | undefined;
  strangers: Stranger[] = [];
  private readonly listener: Listener;
  private readonly inTurn = takingTurns();

  constructor(
    private readonly basics: Basics,
    readonly flags: DiameterFlags,
    private readonly credentials: TlsCredentials | undefined,
    private readonly demo: Demo | undefined,
    public settings: DiameterSettings,
  ) {
    this.listener = new Listener(credentials, (socket) => {
      if (this.stack) this.stack.node.adopt(socket);
      else socket.destroy();
    });
  }

  get listening(): Listening | undefined {
    return this.listener.listening;
  }

  get port(): number | undefined {
    return this.listening?.port;
  }

  get isOn(): boolean {
    return this.stack !== undefined;
  }

  gatewayOf(session: string): GatewaySession | undefined {
    const record = this.stack?.pcrf.registry.get(session);
    return record && { host: record.origin.host, locatedAt: record.locatedAt ?? null };
  }

  /** A stored port that cannot be taken must not stop the server: the console is where it gets mended. */
  async start(): Promise<void> {
    await this.apply();
    try {
      await this.listener.moveTo(listenerFor(this.settings.node, this.flags));
    } catch (error) {
      if (this.flags.port !== undefined) throw error;
      this.problem = (error as Error).message;
      this.basics.logger.error(this.problem);
    }
  }

  change(actor: Actor, change: DiameterChange): Promise<void> {
    return this.inTurn(async () => {
      const { node = this.settings.node, pcrf = this.settings.pcrf, np = this.settings.np } = change;
      const listenedAs = this.listener.options;
      if (change.node) await this.moveListener(node);
      try {
        await storeDiameterSettings(this.basics.db, actor, this.settings, { node, pcrf, np });
      } catch (error) {
        await this.listener.moveTo(listenedAs);
        throw error;
      }
      this.settings = { node, pcrf, np };
      if (change.node) this.problem = undefined;
      await this.apply();
      this.listener.closeOutdated();
      this.basics.pulses.touch('signalling');
    });
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      await this.listener.moveTo(undefined);
      await this.stopStack();
    });
  }

  private async moveListener(node: DiameterSettings['node']): Promise<void> {
    const options = listenerFor(node, this.flags);
    if (options?.tls && !this.credentials) {
      const message = 'needs a server that was started with --diameter-cert and --diameter-key';
      throw InputError.of([{ field: 'node.listen.tls', message }]);
    }
    await this.listener.moveTo(options).catch((error: unknown) => {
      const { message } = error as Error;
      throw new InputError(message, [{ field: 'node.listen.port', message }]);
    });
  }

  /** Only a new identity takes a new node, and so new connections. */
  private async apply(): Promise<void> {
    const { settings, flags } = this;
    const peers = peersFor(settings.node, flags);
    const isOn = (this.demo ?? listenerFor(settings.node, flags)) !== undefined || peers.some(({ dial }) => dial);
    const { originHost, originRealm } = this.stack?.node.identity ?? {};
    if (!isOn || originHost !== settings.node.originHost || originRealm !== settings.node.originRealm)
      await this.stopStack();
    if (!isOn) return;

    if (this.stack) {
      this.stack.pcrf.configure(settings.pcrf);
      this.stack.np.configure(settings.np);
    } else {
      this.stack = await startStack(this.basics, settings, this.credentials, this.demo);
      this.watch(this.stack);
    }
    this.stack.node.setPeers([...peers, ...this.stack.simulatedPeers]);
  }

  private async stopStack(): Promise<void> {
    const { stack } = this;
    this.stack = undefined;
    await stack?.stop();
  }

  private watch({ node }: Stack): void {
    const touch = (): void => this.basics.pulses.touch('signalling');
    node.on('message', (direction, frame, peer) => this.trace.record(direction, frame, peer?.originHost));
    node.on('up', touch).on('down', touch);
    node.on('turnedAway', (address, reason) => (this.strangers = withStranger(this.strangers, address, reason)));
  }

  private findUe(session: string, address: string | undefined): string | undefined {
    const registry = this.stack?.pcrf.registry;
    const record = registry?.get(registry.idOfCall(session) ?? session);
    return (record ?? (address === undefined ? undefined : registry?.holdersOf(address)[0]))?.ue;
  }
}
