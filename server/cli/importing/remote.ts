import { InputError } from '@/lib/input-error';
import { urlOf } from '@/server/api/http/http-address';

export interface ServerFlags {
  readonly url?: string;
  readonly host?: string;
  readonly port?: string;
  readonly token?: string;
}

export interface Remote {
  /** With no slash at the end. */
  readonly url: string;
  readonly token: string | undefined;
}

const UNREACHABLE: Partial<Record<string, string>> = {
  ECONNREFUSED: 'nothing is listening there. Start it with "headroom serve", or name it with --url',
  ENOTFOUND: 'the host name is unknown',
  UND_ERR_CONNECT_TIMEOUT: 'it did not answer in time',
  UND_ERR_SOCKET: 'it closed the connection',
};

/** A flag wins over every variable, and a URL over a host and port. */
export function findServer(flags: ServerFlags, env: NodeJS.ProcessEnv): Remote {
  const fromEnv = (name: string): string | undefined => env[`HEADROOM_${name}`]?.trim() || undefined;
  const url = flags.url ?? ((flags.host ?? flags.port) ? undefined : fromEnv('URL')) ?? byHostAndPort();
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    throw new InputError("The server's address must look like http://127.0.0.1:3000. Check --url or HEADROOM_URL.");
  }
  const token = flags.token?.trim() ?? fromEnv('API_TOKEN');
  if (token && /[^ -~]/.test(token)) throw new InputError('The token holds characters that no token has.');
  return { url: parsed.origin + parsed.pathname.replace(/\/+$/, ''), token };

  function byHostAndPort(): string {
    const port = flags.port ?? fromEnv('PORT') ?? '3000';
    if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65_535) {
      throw new InputError(`${flags.port === undefined ? 'HEADROOM_PORT' : '--port'}: must be from 1 to 65535`);
    }
    return urlOf(flags.host ?? fromEnv('HOST') ?? '127.0.0.1', Number(port));
  }
}

/** Calls the REST API. Whatever goes wrong becomes one line. */
export async function call<Answer>({ url, token }: Remote, path: string, init: RequestInit = {}): Promise<Answer> {
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  // To be able to follow a redirect, fetch would keep the whole upload in memory.
  const response = await fetch(`${url}/api/v1${path}`, { ...init, headers, redirect: 'error' }).catch(
    (error: unknown) => {
      const { code = '', message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      throw new Error(`Cannot reach Headroom at ${url}: ${UNREACHABLE[code] ?? message.split('\n')[0] ?? code}.`);
    },
  );
  const body = (await response.json().catch(() => undefined)) as { detail?: string } | undefined;
  if (response.ok && body) return body as Answer;
  if (response.status === 401) {
    throw new Error(
      `${url} ${token ? 'does not know this' : 'needs an API'} token. Set HEADROOM_API_TOKEN, or give --token.`,
    );
  }
  const detail = body?.detail ?? `${url} answered ${response.status} ${response.statusText}, and not as Headroom does.`;
  throw [400, 413].includes(response.status) ? new InputError(detail) : new Error(detail);
}
