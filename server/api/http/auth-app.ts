import { Hono, type Context as Exchange, type HonoRequest } from 'hono';
import type { z } from 'zod';
import { parseInput } from '@/lib/input-error';
import { UnauthenticatedError } from '@/server/services/access';
import { Attempts } from '@/server/services/accounts/attempts';
import { changePassword, holderOfLink, setPassword } from '@/server/services/accounts/passwords';
import {
  changePasswordSchema,
  linkSchema,
  setPasswordSchema,
  setUpSchema,
  signInSchema,
  type SignIn,
} from '@/server/services/accounts/schemas/accounts';
import type { Services } from '@/server/services/context';
import { limitBody } from './body-limit';
import { consoleCaller } from './callers';
import { readJson } from './read-json';
import { allowancesFor, ATTEMPT_WINDOW_MS, FAILURES_PER_ACCOUNT, markBrowser } from './sign-in-limits';

const MAX_BODY_MIB = 1;

export interface Exposure {
  /** The console needs no sign-in from this machine. */
  readonly openDemo: boolean;
  readonly behindProxy: boolean;
}

/** The calls that deal in passwords and cookies. Most are for somebody who has not signed in yet. */
export function createAuthApp(services: Services, { openDemo, behindProxy }: Exposure): Hono {
  const { accounts, db, logger } = services;
  const { logins, firstRun } = accounts;
  const attempts = new Attempts(ATTEMPT_WINDOW_MS);
  const signIn = async (c: Exchange, credentials: SignIn): Promise<Response> => {
    const cookies = await logins.signIn(credentials);
    await markBrowser(c, credentials.email, logins.cookie);
    logger.info({ email: credentials.email }, 'Signed in');
    return answer(c, {}, cookies);
  };

  const app = new Hono();
  app
    .use(limitBody(MAX_BODY_MIB))
    .get('/session', async (c) => {
      const { actor, email, cookies } = await consoleCaller({ accounts, openDemo }, c.req.raw.headers, { renew: true });
      return answer(c, { ...actor, email }, cookies);
    })
    .post('/sign-in/email', async (c) => {
      const credentials = await read(c, signInSchema);
      const allowances = await allowancesFor(c, credentials.email, { cookie: logins.cookie, behindProxy });
      return attempts.limit(allowances, () =>
        signIn(c, credentials).catch((error: unknown) => {
          if (error instanceof UnauthenticatedError) logger.warn({ email: credentials.email }, 'A sign-in was refused');
          throw error;
        }),
      );
    })
    .post('/sign-out', async (c) => answer(c, {}, await logins.signOut(c.req.raw.headers)))
    .get('/set-up', async (c) => answer(c, { pending: await firstRun.isPending() }))
    .post('/set-up/check', async (c) => {
      await firstRun.check((await read(c, linkSchema)).secret);
      return answer(c, {});
    })
    .post('/set-up', async (c) => signIn(c, await firstRun.complete(await read(c, setUpSchema))))
    .post('/set-password/check', async (c) => answer(c, await holderOfLink(db, (await read(c, linkSchema)).secret)))
    .post('/set-password', async (c) => signIn(c, await setPassword(services, await read(c, setPasswordSchema))))
    .post('/change-password', async (c) => {
      const login = await logins.find(c.req.raw.headers, { renew: false });
      if (!login) throw new UnauthenticatedError('Sign in to go on.');
      const change = await read(c, changePasswordSchema);
      const allowance = { key: `change ${login.actor.id}`, failures: FAILURES_PER_ACCOUNT };
      await attempts.limit([allowance], () => changePassword(services, login, change));
      return answer(c, {});
    });
  return app;
}

async function read<Schema extends z.ZodType>(c: { req: HonoRequest }, schema: Schema): Promise<z.output<Schema>> {
  return parseInput(schema, await readJson(c.req));
}

function answer(c: Exchange, body: object, cookies: readonly string[] = []): Response {
  for (const cookie of cookies) c.header('Set-Cookie', cookie, { append: true });
  c.header('Cache-Control', 'no-store');
  return c.json(body);
}
