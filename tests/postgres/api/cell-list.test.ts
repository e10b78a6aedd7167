import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { beforeEach, expect, test } from 'vitest';
import { cellsToCsv } from '@/server/services/schemas/cell-list';
import { cell, expectProblem, resetCells, useServer } from '../fixtures';

const server = useServer();
beforeEach(() => resetCells(server, []));

const send = (body: string | Uint8Array, query = '') =>
  server.send(`/api/v1/cells/import?${query}`, { method: 'POST', body });
const cells = () => server.call('GET', '/cells');
async function cellsAfter(body: string | Uint8Array, query = '') {
  expect(await (await send(body, query)).json()).toHaveProperty('added');
  return cells();
}

function workbook(sheets: Record<string, (string | number)[][]>) {
  const names = Object.keys(sheets);
  const value = (each: string | number) =>
    typeof each === 'number' ? `<c><v>${each}</v></c>` : `<c t="inlineStr"><is><t>${each}</t></is></c>`;
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r">${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<all>${names.map((name) => `<one Id="${name}" Type="x/worksheet" Target="${name}.xml"/>`).join('')}</all>`,
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<sheet>${sheets[name].map((row) => `<row>${row.map(value).join('')}</row>`).join('')}</sheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

test('the sample is previewed, imported, and adds nothing the second time', async () => {
  const sample = readFileSync('examples/cells/town.csv');
  expect(await (await send(sample, 'dryRun=true')).json()).toMatchObject({ added: 5 });
  expect(await cells()).toEqual([]);
  expect((await cellsAfter(sample)).slice(2, 4)).toMatchObject([
    { id: 'Plaça-1', dlKbps: 112_500, gbrUlKbps: 7_500, latitude: 41.3826, ecgi: '001-01-0019C01' },
    { id: 'Ring Road-1', mode: 'observe', dlKbps: 0, ecgi: '001-01-014000B' },
  ]);
  expect(await (await send(sample)).json()).toMatchObject({ added: 0, changed: 0, unchanged: 5 });
});

test('an export reads back unchanged, here and on an empty server', async () => {
  await server.call('PUT', '/cells', [
    cell('=1+1', { area: 'a, "b"; c', mode: 'enforce', dlKbps: 150_123, gbrUlKbps: 0, ecgi: '310-26-1234567' }),
    { id: '007', mode: 'observe', latitude: -1e-7, longitude: 0, ecgi: '001-001-0000001' },
    cell('Total', { mode: 'enforce', policy: '5g' }),
  ]);
  const before = await cells();
  await resetCells(server, []);
  expect(await cellsAfter(cellsToCsv(before))).toEqual(before);
  await server.call('PUT', '/cells', [cell('no mode')]);
  expect(await (await send(cellsToCsv(await cells()))).json()).toMatchObject({ unchanged: 4, changed: 0 });
});

test('an absent column and a blank rate leave a cell alone, and a blank area clears it', async () => {
  await resetCells(server, [cell('a', { area: 'North', policy: '5g', ecgi: '001-01-0000001' })]);
  expect(await cellsAfter('Cell;Region;Downlink capacity;UL capacity\na;;;2,5 Mbps')).toEqual([
    cell('a', { ulKbps: 2_500, policy: '5g', ecgi: '001-01-0000001' }),
  ]);
});

test('rates with no unit anywhere need one, and a unit that is no rate is refused', async () => {
  const list = 'Cell ID\tDL capacity\tul_capacity_mbps\na\t150\t50';
  expect(await expectProblem(send(list), 400, 'unit')).toContain('“DL capacity” have none');
  expect(await cellsAfter(list, 'unit=kbps')).toMatchObject([{ id: 'a', dlKbps: 150, ulKbps: 50_000, gbrDlKbps: 150 }]);
  await expectProblem(
    send('Name,DL (MHz),UL (MB/s)\na,20,5', 'unit=mbps'),
    400,
    'Row 2, column B (DL (MHz))',
    'Row 2, column C (UL (MB/s))',
  );
});

test.each([
  ['ECGI', '001-01-0019b01', '001-01-0019B01'],
  ['ECGI', '1:1:411:1', '001-01-0019B01'],
  ['ECGI', '00101-105217', '001-01-0019B01'],
  ['ECGI', '3104100019B01', '310-410-0019B01'],
  ['ECGI (decimal)', '001-01-1048577', '001-01-0100001'],
  ['ECGI (hex)', '001-01-1048577', '001-01-1048577'],
  ['ECGI', '001-01-1048577\nb,001-01-16777216', '001-01-0100001'],
  ['MCC,MNC,eNodeB ID,Local cell ID', '310,10,411,1', '310-010-0019B01'],
  ['MCC,MNC,eNB,Cell ID', '1.0,1.0,411.0,1.0', '001-01-0019B01'],
  ['PLMN,ECI', '00101,0x19B01', '001-01-0019B01'],
])('%s of %s is %s', async (heading, text, ecgi) => {
  expect((await cellsAfter(`Name,${heading}\na,${text}`))[0]).toMatchObject({ ecgi, mode: 'observe' });
});

test('every error is named by row and column, and nothing is stored', async () => {
  await resetCells(server, [cell('old', { ecgi: '001-01-0000001' })]);
  const rows = [
    'sound,,,,001-01-0-2',
    'sound,,,,',
    'b,nope,,,',
    'c,,enforce,,',
    'd,,,91,',
    'e,,,,001-01-0-1',
    'f,,,,001-01-0-2',
    'g,,,,001-01-1234567',
  ];
  await expectProblem(
    send(['Name,Policy,Mode,Lat,ECGI', ...rows].join('\n')),
    400,
    ...['Row 3, column A (Name)', 'Row 4, column B (Policy)', 'Row 5, downlink capacity', 'Row 5, uplink capacity'],
    ...['Row 6, column D (Lat)', 'Row 7, column E (ECGI)', 'Row 8, column E (ECGI)', 'Row 9, column E (ECGI)'],
  );
  expect(await cells()).toHaveLength(1);
  await expectProblem(server.rest('PUT', '/cells', [cell('new', { ecgi: '001-01-0000001' })]), 400, '[0].ecgi');
});

test('a workbook is read from the sheet that lists the cells, past titles and totals', async () => {
  const list = [
    ['Cell plan'],
    [],
    ['Name', 'DL capacity\n(Mbit/s)', 'UL capacity (Mbit/s)'],
    ['a', 112.5, 50],
    ['Total', 112.5, 50],
  ];
  expect(await cellsAfter(workbook({ Authors: [['Name'], ['Planning']], Cells: list }))).toMatchObject([
    { id: 'a', dlKbps: 112_500 },
  ]);
  await expectProblem(
    send(workbook({ Cells: list.with(3, ['a', 'fast', 50]) })),
    400,
    'Row 4, column B (DL capacity (Mbit/s))',
  );
  expect(await expectProblem(send(workbook({ North: list, South: list })), 400)).toContain('both list cells');
});
