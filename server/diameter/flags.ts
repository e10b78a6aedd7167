import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { X509Certificate } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import type { NodeSettings } from '@/server/services/schemas/signalling';
import type { PeerConfig } from './base/peer';
import type { ListenOptions, TlsCredentials } from './base/transport';

/** They add to the stored settings, and where both name the same thing they win. */
export interface DiameterFlags {
  readonly port: number | undefined;
  readonly host: string | undefined;
  readonly peers: readonly string[];
  readonly tls: boolean;
  readonly certFile: string | undefined;
  readonly keyFile: string | undefined;
  readonly caFile: string | undefined;
}

export function listenerFor({ listen }: NodeSettings, flags: DiameterFlags): ListenOptions | undefined {
  const port = flags.port ?? listen?.port;
  if (port === undefined) return undefined;
  return { host: flags.host ?? listen?.host ?? '127.0.0.1', port, tls: flags.tls || (listen?.tls ?? false) };
}

/** A stored entry for a flag's peer comes later, so it may add an address to dial. */
export function peersFor({ peers }: NodeSettings, flags: DiameterFlags): PeerConfig[] {
  return [...flags.peers.map((originHost) => ({ originHost })), ...peers];
}

export async function readCredentials(flags: DiameterFlags): Promise<TlsCredentials | undefined> {
  const { tls, certFile, keyFile, caFile } = flags;
  if (!tls && (certFile ?? keyFile ?? caFile) === undefined) return undefined;
  if (certFile === undefined || keyFile === undefined)
    throw new InputError('Diameter over TLS needs both --diameter-cert and --diameter-key.');
  const cert = await readPem('--diameter-cert', certFile, (pem) => new X509Certificate(pem));
  return {
    cert,
    key: await readPem('--diameter-key', keyFile, (key) => createSecureContext({ cert, key })),
    ca: caFile === undefined ? undefined : await readPem('--diameter-ca', caFile, (pem) => new X509Certificate(pem)),
  };
}

async function readPem(flag: string, file: string, check: (pem: string) => unknown): Promise<string> {
  try {
    const pem = await readFile(file, 'utf8');
    check(pem);
    return pem;
  } catch (error) {
    const { code, reason, message } = error as NodeJS.ErrnoException & { reason?: string };
    throw new InputError(
      `${flag}: ${file} cannot be used: ${code === 'ENOENT' ? 'no such file' : (reason ?? message)}.`,
    );
  }
}
