import { z } from 'zod';
import { diameterChangeSchema, diameterSettingsSchema } from '@/server/services/schemas/diameter';
import { listPeers } from '@/server/diameter/desk/status';
import { route, type Route } from './route';

const peerStatusSchema = z.object({
  originHost: z.string(),
  connected: z.boolean(),
  since: z.iso.datetime().describe('When it last came up or went down'),
  dials: z.string().nullable().describe('Null for a peer that connects to Headroom'),
  product: z.string().nullable(),
  applications: z.array(z.string()),
  lastProblem: z.string().nullable(),
  messagesIn: z.int(),
  messagesOut: z.int(),
  timeouts: z.int(),
});

export const signallingRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/diameter/settings',
    role: 'administrator',
    operationId: 'getDiameterSettings',
    summary: 'Read the stored Diameter settings, without what flags add to them',
    answer: diameterSettingsSchema,
    handle: ({ signalling }) => Promise.resolve(signalling.settings),
  }),
  route({
    method: 'PUT',
    path: '/diameter/settings',
    role: 'administrator',
    operationId: 'changeDiameterSettings',
    summary: 'Replace the sections that are given, with effect at once',
    body: diameterChangeSchema,
    answer: diameterSettingsSchema,
    handle: ({ signalling, actor }, { body }) => signalling.change(actor, body).then(() => signalling.settings),
  }),
  route({
    method: 'GET',
    path: '/diameter/peers',
    role: 'viewer',
    operationId: 'listDiameterPeers',
    summary: 'List the Diameter peers and their state',
    answer: z.object({ items: z.array(peerStatusSchema) }),
    handle: (context) =>
      Promise.resolve({
        items: listPeers(context).map((peer) => ({ ...peer, since: new Date(peer.since).toISOString() })),
      }),
  }),
];
