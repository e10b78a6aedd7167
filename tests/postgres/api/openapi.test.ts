import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { ROUTES } from '@/server/api/rest/app';
import { LTE_POLICY } from '@/server/engine';
import { attach, cell, report, useServer, voiceCall } from '../fixtures';

type Content = Record<string, { schema: z.core.JSONSchema.JSONSchema }>;
interface Operation {
  operationId: string;
  parameters?: { name: string; in: string; required: boolean }[];
  requestBody?: { content: Content };
  responses: Record<string, { content: Content }>;
}

const server = useServer();
let document: {
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
  components: { responses: Operation['responses'] };
};
beforeAll(async () => void (document = await server.call('GET', '/openapi.json')));

const operations = () =>
  Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );
const operation = (id: string) => operations().find(({ operationId }) => operationId === id)!;
const check = (content: Content, value: unknown) =>
  z.fromJSONSchema(Object.values(content)[0]!.schema).safeParse(value).error;

const TOUR: [operationId: string, path: string, body?: unknown][] = [
  ['putPolicy', '/policies/own', LTE_POLICY],
  ['listPolicies', '/policies'],
  ['getPolicy', '/policies/5g'],
  ['putCells', '/cells', [cell('a', { area: 'Port' }), cell('b')]],
  ['listCells', '/cells'],
  ['submitCommands', '/commands', [attach(1), attach(2), voiceCall(1, { arp: { level: 1 } }), report(99), attach(3)]],
  ['listBearers', '/bearers?limit=1'],
  ['listDrops', '/drops'],
  ['changeControls', '/controls', { maxDropsPerMinute: 100 }],
  ['getControls', '/controls'],
  ['deleteCell', '/cells/b'],
];

test('it lists each call once, with the parameters of its path', () => {
  expect(document.openapi).toBe('3.1.0');
  const expected = [...ROUTES.map(({ operationId }) => operationId), 'checkAlive', 'checkReady', 'getMetrics'];
  expect(
    operations()
      .map(({ operationId }) => operationId)
      .sort(),
  ).toEqual(expected.sort());
  for (const { path, parameters = [] } of operations()) {
    const declared = parameters.filter((each) => each.in === 'path' && each.required).map(({ name }) => `{${name}}`);
    expect(declared).toEqual(path.match(/\{\w+\}/g) ?? []);
  }
  const optionalNames = (id: string) =>
    operation(id)
      .parameters!.filter(({ required }) => !required)
      .map(({ name }) => name);
  expect(optionalNames('listDrops')).toEqual(['cell', 'ue', 'from', 'to', 'limit', 'cursor']);
  expect(optionalNames('submitCommands')).toEqual(['Idempotency-Key']);
});

test('its references all lead somewhere', () => {
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/?([^"]*)"/g)].map(([, path]) =>
    path!.split('/'),
  );
  expect(references).not.toEqual([]);
  for (const path of references) expect(document).toHaveProperty(path);
});

test('real requests and answers conform to it, and hold nothing that it leaves out', async () => {
  for (const [id, path, body] of TOUR) {
    const { method, requestBody, responses } = operation(id);
    if (body) expect(check(requestBody!.content, body), id).toBeUndefined();
    const answer = await server.call(method, path, body);
    expect(answer.items ?? answer, id).not.toEqual([]);
    expect(check(responses[200]!.content, answer), id).toBeUndefined();
    expect(ROUTES.find(({ operationId }) => operationId === id)!.answer.parse(answer)).toEqual(answer);
  }
});

test('it rejects what the server rejects, and describes the problem', async () => {
  const faulty = [attach(1, { arp: { level: 16 } })];
  expect(check(operation('submitCommands').requestBody!.content, faulty)).toBeDefined();
  const problem = await (await server.rest('POST', '/commands', faulty)).json();
  expect(check(document.components.responses.problem!.content, problem)).toBeUndefined();
});

test('answers may gain fields', () => {
  expect(check(operation('putCells').responses[200]!.content, { cells: 1, added: true })).toBeUndefined();
});
