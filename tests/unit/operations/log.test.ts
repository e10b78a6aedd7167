import pg from 'pg';
import { expect, test } from 'vitest';
import { createLogger } from '@/server/cli/serving/logger';

const [IMSI, MASKED] = ['001010123456789', '00101••••••6789'];
const [TOKEN, PASSWORD] = ['an unattended token', 'open/sesame!'];

function logged(write: (logger: ReturnType<typeof createLogger>) => void) {
  let line = '';
  const databaseUrl = `postgresql://noc:${encodeURIComponent(PASSWORD)}@db.example/headroom`;
  write(createLogger({ logLevel: 'debug', apiToken: TOKEN, databaseUrl }, { write: (text) => void (line = text) }));
  expect(line.trimEnd()).not.toContain('\n');
  return JSON.parse(line);
}

test('a line has a level, a time, a message and what is needed to find the fault', () => {
  const cause = Object.assign(new pg.DatabaseError('deadlock detected', 0, 'error'), { code: '40P01', table: 'cell' });
  expect(logged((log) => log.error({ err: new Error('It failed', { cause }), tries: 3 }, 'A commit'))).toMatchObject({
    level: 'error',
    time: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
    msg: 'A commit',
    tries: 3,
    err: {
      type: 'Error',
      message: 'It failed',
      stack: expect.arrayContaining([expect.stringContaining('log.test.ts')]),
      cause: { message: 'deadlock detected', code: '40P01', table: 'cell' },
    },
  });
});

test.for([
  [`Bearer name ${IMSI}/5`, IMSI],
  [`session pgw;imsi-${IMSI};1`, IMSI],
  ['for 001 01 0123 456789', '0123'],
  ['a short one, 0010142', '0010142'],
  ['to postgres://noc:hunter2@db.example:5432/headroom', 'hunter2'],
  ['to postgres://noc:hun/te#r@2@db.example/headroom', 'te#r'],
  ['to https://chat.example/hooks/hunter2?key=hunter2', 'hunter2'],
  ['host=db password=hunter2', 'hunter2'],
  ['sent Authorization: Basic aHVudGVyMg==', 'aHVudGVyMg'],
  [`the link's ${'ab'.repeat(32)}`, 'abab'],
  [`it was ${TOKEN}`, TOKEN],
  [`it was ${PASSWORD}`, PASSWORD],
  ['Failing row contains (hook, hunter2,\nnull).', 'hunter2'],
  ['invalid input syntax for type uuid: "hunter2"', 'hunter2'],
  [
    '\nInvalid `db.feed.create()` invocation:\n\n{ data: { value: "hunter2" } }\n\nArgument `name` is missing.',
    'hunter2',
  ],
])('%j is logged without %j, wherever it stands', ([text, secret]) => {
  const error = new AggregateError([new Error(text)], text, { cause: new Error(text) });
  const lines = [logged((log) => log.error({ err: error, other: [{ error }] }, 'Failed'))];
  if (!text.includes('Invalid `')) {
    lines.push(
      logged((log) => log.error(error)),
      logged((log) => log.warn('It said %s', text)),
      logged((log) => log.child({ text }).info({ deep: [{ [text]: text }] }, text)),
    );
  }
  expect(JSON.stringify(lines)).not.toContain(secret);
});

test('fields are hidden by their names, an error keeps none of its baggage, and a loop ends', () => {
  const err = Object.assign(new Error('No'), { detail: 'hunter2', config: { headers: 'hunter2' } });
  err.cause = err;
  const line = logged((log) =>
    log.info({ err, apiToken: 'hunter2', ue: IMSI, n: 310150123456789, raw: Buffer.from('x') }),
  );
  expect(line).toMatchObject({ apiToken: '[hidden]', ue: MASKED, n: '31015••••••6789', raw: '[hidden]' });
  expect(JSON.stringify(line)).not.toContain('hunter2');
});
