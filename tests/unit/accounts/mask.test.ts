import { expect, test } from 'vitest';
import { maskImsi } from '@/server/services/accounts/privacy/imsi';
import { maskImsis } from '@/server/services/accounts/privacy/mask';

const directory = {
  names: async () => ['310260000123456', 'eci 310-260-000123457', 'femto-001019999990001'],
  imsisAmong: async (numbers: string[]) => numbers.filter((number) => ['001017', '001019999990001'].includes(number)),
};

test('an IMSI of any length has digits hidden, and keeps some at each end', () => {
  for (let length = 6; length <= 15; length++) expect(maskImsi('7'.repeat(length))).toMatch(/^7{2,5}•{3,}7{1,4}$/);
});

test.for([
  ['dropped 001010000000042/6.', 'dropped 00101••••••0042/6.'],
  ['0001010000000042@nai.example', '00010•••••••0042@nai.example'],
  ['rang about 001 01 0000 000042 today', 'rang about 00101••••••0042 today'],
  ['bearer 001018/5 of imsi-001018', 'bearer 00•••8/5 of imsi-00•••8'],
  ['001017,150000', '00•••7,150000'],
  ['310260000123456 dropped 001019999990001', '310260000123456 dropped 00101••••••0001'],
])('%s is masked', async ([text, masked]) => {
  expect(await maskImsis({ notes: [text] }, directory)).toEqual({ notes: [masked] });
});

test.for([
  '2026-12-20T08:00:00.000Z',
  '2026-12-20 08:00:00',
  '1797753600000.42',
  '33.333333333333336,150000',
  '12345678-1234-4123-8123-123456789012',
  'Load put 310260000123456 at level 1',
  'Load put eci 310-260-000123457 at level 1',
  'femto-001019999990001',
])('%s is left alone', async (text) => {
  expect(await maskImsis(text, directory)).toBe(text);
});

test("fields that hold a subscriber's ids need no directory, and a removed cell keeps its name", async () => {
  const answer = {
    ue: '001019',
    flows: ['f001019x'],
    cell: '999990000000001',
    why: '001019 left 999990000000001',
    at: 1e14,
  };
  expect(await maskImsis(answer, directory)).toEqual({
    ...answer,
    ue: '00•••9',
    flows: ['f00•••9x'],
    why: '00•••9 left 999990000000001',
  });
  expect(answer.ue).toBe('001019');
});

test('keys are masked', async () => {
  expect(await maskImsis({ '001010000000042': 1 }, directory)).toEqual({ '00101••••••0042': 1 });
});
