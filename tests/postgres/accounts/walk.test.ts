import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { initTRPC, type AnyTRPCRouter } from '@trpc/server';
import { Hono } from 'hono';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createApiApp } from '@/server/api/http/api-app';
import { serveTrpc } from '@/server/api/http/trpc-handler';
import { Turnstile } from '@/server/api/http/turnstile';
import { ROUTES } from '@/server/api/rest/app';
import { operator, router, viewer } from '@/server/api/trpc/base';
import { appRouter } from '@/server/api/trpc/router';
import { hasRole, ROLES, type Role } from '@/server/services/schemas/roles';
import { addPerson, addToken } from '../../support/accounts';
import { useServer } from '../fixtures';

/** They hold no subscriber data, or are how one comes to have credentials. */
const OPEN = [
  'GET /healthz',
  'GET /readyz',
  'GET /metrics',
  'GET /api/v1/openapi.json',
  'GET /api/auth/set-up',
  'POST /api/auth/set-up',
  'POST /api/auth/set-up/check',
  'POST /api/auth/set-password',
  'POST /api/auth/set-password/check',
  'POST /api/auth/sign-in/email',
  'POST /api/auth/sign-out',
];
const FOR_ANYBODY_SIGNED_IN = ['GET /api/auth/session', 'POST /api/auth/change-password'];
/** None of these changes the network or its settings. */
const CHANGES_OPEN_TO_VIEWERS = ['POST /api/auth/change-password'];

interface Call {
  name: string;
  method: string;
  path: string;
  role: Role | undefined;
}

const server = useServer();
const callers: { who: string; role?: Role; credentials: Record<string, string> }[] = [
  { who: 'nobody', credentials: {} },
  { who: 'a wrong token', credentials: { Authorization: 'Bearer wrong' } },
];
beforeAll(async () => {
  for (const role of ROLES.slice(0, -1)) {
    callers.push({ who: `the ${role}'s token`, role, ...(await addToken(server, role)) });
    callers.push({ who: `the ${role}'s cookie`, role, ...(await addPerson(server, role)) });
  }
});

function proceduresOf(trpc: AnyTRPCRouter): Call[] {
  const procedures = trpc._def.procedures as Record<string, { _def: { type: string; meta?: { role: Role } } }>;
  return Object.entries(procedures).map(([name, { _def }]) => ({
    name,
    method: _def.type === 'mutation' ? 'POST' : 'GET',
    path: `/api/trpc/${name}`,
    role: _def.meta?.role,
  }));
}

function routesOf(app: Hono): Call[] {
  const roles = new Map<string, Role>([
    ...ROUTES.map(({ method, path, role }) => [`${method} /api/v1${path.replace(/\{(\w+)\}/g, ':$1')}`, role] as const),
    ...FOR_ANYBODY_SIGNED_IN.map((name) => [name, 'viewer'] as const),
    ['POST /api/uploads', 'operator'],
    ['POST /api/uploads/captures', 'operator'],
  ]);
  return app.routes
    .map(({ method, path }) => ({ name: `${method} ${path}`, method, path: path.replace(/:\w+|\*/g, 'x') }))
    .filter(({ name }) => !OPEN.includes(name))
    .map((call) => ({ ...call, role: roles.get(call.name) }));
}

async function statusOf(url: string, { method, path }: Call, credentials: Record<string, string>) {
  const response = await fetch(url + path, {
    method: method === 'ALL' ? 'PATCH' : method,
    headers: { ...credentials, 'Content-Type': 'application/json' },
    body: method === 'GET' ? undefined : '{}',
  });
  if (response.headers.get('Content-Type') !== 'text/event-stream') return response.text().then(() => response.status);
  // A subscription's refusal is its first event after the greeting.
  let text = '';
  for await (const part of response.body!.pipeThrough(new TextDecoderStream())) {
    if ((text += part).split('\n\n').length > 2) break;
  }
  return Number(/serialized-error\n.*"httpStatus":(\d+)/.exec(text)?.[1] ?? 200);
}

async function findHoles(url: string, calls: Call[]) {
  const holes = [];
  for (const call of calls) {
    const { name, method, role } = call;
    // What takes every method is middleware, or says that there is no such call.
    if (method === 'ALL') {
      if (![401, 404, 405].includes(await statusOf(url, call, {}))) holes.push(`${name} answers nobody`);
      continue;
    }
    if (!role) holes.push(`${name} names no role`);
    if (role === 'viewer' && method !== 'GET' && !CHANGES_OPEN_TO_VIEWERS.includes(name))
      holes.push(`${name} lets viewers make a change`);
    for (const caller of callers.filter((each) => !each.role || (role && !hasRole({ role: each.role }, role)))) {
      const known = caller.role && (caller.credentials.Authorization || !call.path.startsWith('/api/v1'));
      if ((await statusOf(url, call, caller.credentials)) !== (known ? 403 : 401))
        holes.push(`${name} answers ${caller.who}`);
    }
  }
  return holes;
}

test('no procedure or route answers without credentials, or below its role', async () => {
  const app = createApiApp(server.services, { openDemo: false, behindProxy: false }, new Map());
  const calls = [...proceduresOf(appRouter), ...routesOf(app)];
  expect(calls.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['pulse', 'accounts.tokens.create', 'DELETE /api/v1/cells/:id', 'GET /api/auth/session']),
  );
  expect(await findHoles(server.url, calls)).toEqual([]);
});

test('the walk finds each kind of hole', async () => {
  const unchecked = initTRPC.meta<{ role: Role }>().create().procedure;
  const rigged = router({
    sound: operator.mutation(() => 1),
    roleless: unchecked.query(() => 1),
    onlyLabelled: unchecked.meta({ role: 'operator' }).subscription(async function* () {
      yield 1;
    }),
    tooOpen: viewer.mutation(() => 1),
  });
  const app = new Hono()
    .get('/api/v1/extra', (c) => c.text('open'))
    .all('/api/anything', (c) => c.text('open'))
    .all('/api/trpc/*', serveTrpc(rigged, server.services, false, new Turnstile()));
  const listener = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');

  const url = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  expect(await findHoles(url, [...proceduresOf(rigged), ...routesOf(app)])).toEqual([
    'roleless names no role',
    "onlyLabelled answers the viewer's token",
    "onlyLabelled answers the viewer's cookie",
    'tooOpen lets viewers make a change',
    'GET /api/v1/extra names no role',
    'GET /api/v1/extra answers nobody',
    'GET /api/v1/extra answers a wrong token',
    'ALL /api/anything answers nobody',
  ]);
});

test.for(['sign-up/email', 'request-password-reset', 'update-user'])(
  "better-auth's own %s is not there",
  async (path) => {
    expect((await fetch(`${server.url}/api/auth/${path}`, { method: 'POST', body: '{}' })).status).toBe(404);
  },
);
