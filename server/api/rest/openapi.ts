import { z } from 'zod';
import packageJson from '@/package.json';
import { PROBLEM_TYPE, problemSchema } from '../http/problem';
import type { Route } from './route';

export function describeApi(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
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

function describeRoute({ operationId, summary, params, query, headers, body, answer }: Route): object {
  return {
    operationId,
    summary,
    parameters: [...parameters('path', params), ...parameters('query', query), ...parameters('header', headers)],
    requestBody: body && { required: true, content: { 'application/json': { schema: jsonSchema(body, 'input') } } },
    responses: {
      200: { description: 'Done', content: { 'application/json': { schema: jsonSchema(answer, 'output') } } },
      default: { $ref: '#/components/responses/problem' },
    },
  };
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

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  return { ...z.toJSONSchema(schema, { io }), $schema: undefined };
}
