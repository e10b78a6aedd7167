import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { parseJson, readJsonFile } from '@/server/files/json';
import { decodeText, readTextFile } from '@/server/files/text';

const folder = await mkdtemp(join(tmpdir(), 'headroom-files-'));
afterAll(() => rm(folder, { recursive: true }));

describe('decodeText', () => {
  const text = 'cell,load\nGràcia – 東京,81\n';

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  test('reads Windows-1252, with the characters that Latin-1 lacks', () => {
    expect(decodeText(Uint8Array.of(0x47, 0xe0, 0x20, 0x80, 0x96, 0x93))).toBe('Gà €–“');
  });

  test('reads UTF-8 with a stray byte as UTF-8, and Windows-1252 that looks like UTF-8 in one place as itself', () => {
    expect(decodeText(Buffer.concat([Buffer.from('Gràcia, Sarrià, Caf'), Buffer.of(0xe9)]))).toBe(
      'Gràcia, Sarrià, Café',
    );
    expect(decodeText(Buffer.from('«CAFÉ»', 'latin1'))).toBe('«CAFÉ»');
  });

  test('reads a code page that its text gives away, and does not guess at one word repeated', () => {
    const gbk =
      'sbG+qcrQ1tDQxLvws7XVvizJz7qjyMvD8bnjs6G2qyy549bdtPPRp7PHxM/H+CzM7L3yvq28w7+qt6LH+Cyzyba8ufq8yrv6s6EsxM++qbOkva2088fFLM73sLK439DCvLzK9bL60rXUsCzO5Lq6ytC12tK71tDRpw==';
    expect(decodeText(Buffer.from(gbk, 'base64'))).toMatch(/^北京市中心火车站,上海人民广场东,/);
    expect(() => decodeText(Buffer.from('c0cfb0d3bbddbea5'.repeat(11), 'hex'))).toThrow('cannot be told');
  });

  test('reads no bytes as no text', () => {
    expect(decodeText(new Uint8Array())).toBe('');
  });
});

describe('parseJson', () => {
  test.each([
    ['{\n  "a": oops\n}', 'line 2, column 8: unexpected o'],
    ['{\r\n  "a": 1,\r\n}', 'line 3, column 1: a comma must not come before }'],
    ['[1, 2,]', 'line 1, column 7: a comma must not come before ]'],
    ['{"a": 1 "b": 2}', 'line 1, column 9: unexpected "'],
    ['{"a": tru}', 'line 1, column 10: unexpected }'],
    ['{"a": "open\n}', 'line 1, column 12: unexpected end of line'],
    ['{\n  // note\n}', 'line 2, column 3: JSON has no comments'],
    ['{“a”: 1}', 'line 1, column 2: found “ where JSON needs a straight double quote'],
    ['{"a":\u00a01}', 'line 1, column 6: unexpected invisible character U+00A0'],
    ['{"a": ["\\u00e9\\n", -1.5e+3, null', 'line 1, column 33: it ends too early'],
    ['{} {}', 'line 1, column 4: unexpected {'],
  ])('places the fault in %j', (text, fault) => {
    expect(() => parseJson(text, 'a.json')).toThrow(new InputError(`a.json is not valid JSON: ${fault}`));
  });

  test('says that blank text is empty', () => {
    expect(() => parseJson(' \n', 'a.json')).toThrow('a.json is empty');
  });
});

describe('files', () => {
  test('JSON saved as UTF-16 reads like any other', async () => {
    const path = join(folder, 'saved.json');
    await writeFile(path, '\ufeff{"area": "Gràcia"}\r\n', 'utf16le');
    expect(await readJsonFile(path)).toEqual({ area: 'Gràcia' });
  });

  test('a missing file and a folder are bad input', async () => {
    const missing = join(folder, 'missing.json');
    await expect(readTextFile(missing)).rejects.toEqual(
      new InputError(`cannot read ${missing}: there is no such file`),
    );
    await expect(readTextFile(folder)).rejects.toEqual(
      new InputError(`cannot read ${folder}: it is a folder, not a file`),
    );
  });
});
