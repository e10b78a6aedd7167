import { z } from 'zod';
import packageJson from '@/package.json';
import { PROBLEM_TYPE, problemSchema } from '../http/problem';
import type { Route } from './route';

const OTHER_FAILURES = { default: { $ref: '#/components/responses/problem' } };

export function describeApi(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {
    '/healthz': describeProbe('checkAlive', '200 while the process is alive'),
    '/readyz': describeProbe('checkReady', '200 while the server takes commands, else 503'),
    '/metrics': describeProbe('getMetrics', 'Metrics for Prometheus'),
  };
  for (const route of routes) (paths[`/api/v1${route.path}`] ??= {})[route.method.toLowerCase()] = describeRoute(route);
  return {
    openapi: '3.1.0',
    info: { title: 'Headroom', version: packageJson.version, description: packageJson.description },
    security: [{ token: [] }],
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: {
        problem: {
          description:
            '400 bad input, 401 or 403 not allowed, 404, 409 conflict, 413 too large, 429 or 503 retry later',
          content: { [PROBLEM_TYPE]: { schema: jsonSchema(problemSchema, 'output') } },
        },
      },
    },
    paths,
  };
}

function describeRoute(route: Route): object {
  const { operationId, summary, role, params, query, headers, body, answer } = route;
  const file = route.upload ? ['application/octet-stream'] : route.file;
  const content = body
    ? { 'application/json': { schema: jsonSchema(body, 'input') } }
    : file && Object.fromEntries(file.map((type) => [type, {}]));
  return {
    operationId,
    summary,
    description: `Needs a token with at least the ${role} role.`,
    parameters: [...parameters('path', params), ...parameters('query', query), ...parameters('header', headers)],
    requestBody: content && { required: true, content },
    responses: {
      200: { description: 'Done', content: { 'application/json': { schema: jsonSchema(answer, 'output') } } },
      ...OTHER_FAILURES,
    },
  };
}

function describeProbe(operationId: string, summary: string): Record<string, object> {
  const done = { description: 'Done', content: { 'text/plain': { schema: { type: 'string' } } } };
  return { get: { operationId, summary, security: [], responses: { 200: done, ...OTHER_FAILURES } } };
}

function parameters(place: string, fields: z.ZodObject | undefined): object[] {
  if (!fields) return [];
  const { properties = {}, required = [] } = jsonSchema(fields, 'input');
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema,
  }));
}

export function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const described = z.toJSONSchema(schema, {
    io,
    override: ({ jsonSchema: part }) => {
      // Answers may gain fields, and a generated client must not reject them.
      if (io === 'output' && part.additionalProperties === false) delete part.additionalProperties;
    },
  });
  return { ...described, $schema: undefined };
}
