import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { feedSchema, feedStatusSchema, feedTrialSchema } from '@/server/services/schemas/feeds';
import { route, type Route } from './route';

const feedParams = z.object({ name: nameSchema });

export const feedRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/feeds',
    role: 'viewer',
    operationId: 'listFeeds',
    summary: 'List the live feeds, with the state of each',
    answer: z.array(feedStatusSchema),
    handle: ({ feeds, actor }) => feeds.list(actor),
  }),
  route({
    method: 'PUT',
    path: '/feeds/{name}',
    role: 'administrator',
    operationId: 'putFeed',
    summary: 'Create or update a live feed',
    params: feedParams,
    body: feedSchema,
    answer: feedStatusSchema,
    handle: ({ feeds, actor }, { params, body }) => feeds.save(actor, params.name, body),
  }),
  route({
    method: 'POST',
    path: '/feeds/{name}/check',
    role: 'administrator',
    operationId: 'checkFeed',
    summary: 'Poll once with these settings, and say what was found. Nothing is stored',
    params: feedParams,
    body: feedSchema,
    answer: feedTrialSchema,
    handle: ({ feeds }, { params, body }) => feeds.trial(params.name, body),
  }),
  route({
    method: 'DELETE',
    path: '/feeds/{name}',
    role: 'administrator',
    operationId: 'deleteFeed',
    summary: 'Remove a live feed. Its cells and their history stay',
    params: feedParams,
    answer: feedParams,
    handle: async ({ feeds, actor }, { params }) => {
      await feeds.remove(actor, params.name);
      return params;
    },
  }),
];
