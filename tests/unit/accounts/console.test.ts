import { expect, test } from 'vitest';
import { returnAddress } from '@/components/accounts/auth';
import { differenceOf } from '@/components/audit/difference';

const SITE = 'https://noc.example';
const afterSignIn = (next: string) => returnAddress(`${SITE}/sign-in?next=${encodeURIComponent(next)}`);

test('signing in returns to the page asked for', () => {
  expect(afterSignIn('/drops?cell=a%26b#top')).toBe(`${SITE}/drops?cell=a%26b#top`);
});

test.for([
  'https://other.example',
  '//other.example',
  '/\\other.example',
  '/\t/other.example',
  'javascript:alert(1)',
  `blob:${SITE}/a`,
  `${SITE}.other.example/`,
  'http://',
])('but not to %j', (next) => {
  expect(afterSignIn(next)).toBe(`${SITE}/`);
});

test('a difference pairs rows by what names them, and words their fields', () => {
  const level = (n: number, more = {}) => ({ level: n, enterPct: 90, resourceTypes: ['GBR'], ...more });
  const before = { preemption: true, gbrDlKbps: 2_000, levels: [{ level: 1 }, level(2)], area: 'Port' };
  const after = {
    preemption: false,
    gbrDlKbps: 2_001,
    levels: [level(2, { enterPct: 92.5, resourceTypes: ['GBR', 'NON_GBR'] })],
  };
  expect(differenceOf(before, after).map(Object.values)).toEqual([
    ['', 'Pre-emption', 'Yes', 'No'],
    ['', 'GBR downlink rate', '2 Mbit/s', expect.stringMatching(/^2.?001 /)],
    ['Level 1', 'Level', '1', undefined],
    ['Level 2', 'Enter load', '90%', '92.5%'],
    ['Level 2', 'Resource types', 'GBR', 'GBR, Non-GBR'],
    ['', 'Area', 'Port', undefined],
  ]);
  expect(differenceOf(before, structuredClone(before))).toEqual([]);
});
