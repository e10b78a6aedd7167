import { prismaAdapter } from 'better-auth/adapters/prisma';
import { isAPIError } from 'better-auth/api';
import { betterAuth } from 'better-auth/minimal';
import { DAY_MS, HOUR_MS, SECOND_MS } from '@/lib/time';
import type { Db } from '@/server/db/client';
import { UnauthenticatedError } from '../access';
import type { Actor } from '../schemas/roles';
import { MAX_PASSWORD_LENGTH, roleSchema, type SignIn } from './schemas/accounts';
import { digestOf } from './secrets';

const IDLE_LIFETIME_MS = 7 * DAY_MS;
const RENEWAL_INTERVAL_MS = HOUR_MS;

export interface CookieSettings {
  readonly secret: string;
  readonly prefix: string;
  readonly secure: boolean;
}

export interface Login {
  readonly id: string;
  readonly actor: Actor;
  readonly email: string;
  /** Set-Cookie values that the answer must carry. */
  readonly cookies: string[];
}

/** Signed-in browsers. Signing in and out each give Set-Cookie values. */
export interface Logins {
  readonly cookie: CookieSettings;
  signIn(credentials: SignIn): Promise<string[]>;
  signOut(headers: Headers): Promise<string[]>;
  find(headers: Headers, options: { renew: boolean }): Promise<Login | undefined>;
}

/** better-auth is called as a library. Its HTTP handler is never mounted, so nothing else of it can be reached. */
export function openLogins(db: Db, secret: string, consoleUrl: string): Logins {
  // Browsers share cookies between ports, so two servers on one machine need names of their own.
  const cookie = {
    secret,
    prefix: `headroom-${digestOf(secret).slice(0, 8)}`,
    secure: consoleUrl.startsWith('https:'),
  };
  // The variable would win over the option.
  delete process.env.BETTER_AUTH_TELEMETRY;
  const { api } = betterAuth({
    baseURL: consoleUrl,
    secrets: [{ version: 1, value: secret }],
    database: prismaAdapter(db, { provider: 'postgresql' }),
    telemetry: { enabled: false },
    logger: { disabled: true },
    emailAndPassword: { enabled: true, disableSignUp: true, maxPasswordLength: MAX_PASSWORD_LENGTH },
    user: { modelName: 'person', additionalFields: { role: { type: 'string', input: false } } },
    account: { modelName: 'credential' },
    session: {
      modelName: 'login',
      expiresIn: IDLE_LIFETIME_MS / SECOND_MS,
      updateAge: RENEWAL_INTERVAL_MS / SECOND_MS,
    },
    advanced: {
      cookiePrefix: cookie.prefix,
      useSecureCookies: cookie.secure,
      // The tables leave out what only its OAuth and email features use.
      database: { validateSchema: false },
    },
  });

  const find: Logins['find'] = async (headers, { renew }) => {
    if (!headers.get('Cookie')?.includes(cookie.prefix)) return undefined;
    const found = await unlessRefused(
      api.getSession({ headers, query: { disableRefresh: !renew }, returnHeaders: true }),
    );
    if (!found?.response) return undefined;
    const { id, name, email, role } = found.response.user;
    const actor = { id, name, role: roleSchema.parse(role) };
    return { id: found.response.session.id, actor, email, cookies: found.headers.getSetCookie() };
  };

  return {
    cookie,
    find,
    async signIn(body) {
      const signedIn = await unlessRefused(api.signInEmail({ body, returnHeaders: true }));
      if (!signedIn) throw new UnauthenticatedError('The email address or the password is wrong.');
      const now = new Date();
      await db.person.updateMany({ where: { id: signedIn.response.user.id }, data: { signedInAt: now } });
      await db.login.deleteMany({ where: { expiresAt: { lt: now } } });
      return signedIn.headers.getSetCookie();
    },
    async signOut(headers) {
      // better-auth would report success even if the database kept the login.
      const login = await find(headers, { renew: false });
      if (login) await db.login.deleteMany({ where: { id: login.id } });
      return (await api.signOut({ headers, returnHeaders: true })).headers.getSetCookie();
    },
  };
}

/** Any other error, such as a lost database, must not pass for a refusal. */
async function unlessRefused<Value>(call: Promise<Value>): Promise<Value | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isAPIError(error) && error.status === 'UNAUTHORIZED') return undefined;
    throw error;
  }
}
