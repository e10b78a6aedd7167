import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { loadTrace } from '@/server/measurements/read-trace';
import { EIGHT, read, readFile, survey } from './support';

const readPath = (path: string) => readFile({ path, name: basename(path) });

describe('workbooks', () => {
  const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const number = (value: number, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
  const [DATE, PERCENT, SHOWN_PERCENT] = [1, 2, 3];
  const HEADER = `${text('Time')}<c t="s"><v>0</v></c>`;
  const at = (hours: number) => number(46_091 + hours / 24, DATE);

  function workbook(sheets: Record<string, string[]>, properties = '') {
    const names = Object.keys(sheets);
    const link = (id: string, kind: string) => `<Relationship Id="${id}" Type="x/${kind}" Target="${id}.xml"/>`;
    const list = names.map(
      (name) => `<sheet name="${name}" r:id="${name}" state="${name === 'Old' ? 'hidden' : 'visible'}"/>`,
    );
    const parts = {
      'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${list.join('')}</sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((name) => link(name, 'worksheet')).join('')}${link('styles', 'styles')}${link('strings', 'sharedStrings')}</Relationships>`,
      'xl/strings.xml': '<sst><si><r><t>DL PRB </t></r><r><t>(%)</t></r><rPh><t>variance</t></rPh></si></sst>',
      'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='0.0"%"'/></numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="10"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
      ...Object.fromEntries(
        names.map((name) => [
          `xl/${name}.xml`,
          `<x:worksheet>${sheets[name]!.map((row) => `<x:row>${row}</x:row>`).join('')}</x:worksheet>`,
        ]),
      ),
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  }

  test('formats, formulas, errors and other sheets', async () => {
    const content = workbook({
      Notes: [text('Author') + text('Planning')],
      Old: [HEADER, at(1) + number(99)],
      Data: [
        text('Report'),
        HEADER,
        at(8) + number(0.005, PERCENT),
        `${at(9)}<c s="2"><f>1/2</f><v>0.5</v></c>`,
        `${at(10)}<c t="e"><v>#DIV/0!</v></c>`,
        at(11) + number(42.125, SHOWN_PERCENT),
      ],
    });
    for (const bytes of [content, gzipSync(content)]) {
      const found = await read(bytes);
      expect(found).toMatchObject({
        sheets: ['Notes', 'Old', 'Data'],
        from: EIGHT,
        loads: [0.5, 50, 42.125],
        skips: { gap: 1 },
      });
    }
    expect((await read(content, { sheet: 'old' })).loads).toEqual([99]);
  });

  test('the 1904 system', async () => {
    const content = workbook({ Data: [HEADER, at(8 - 24 * 1_462) + number(50)] }, 'date1904="1"');
    expect((await read(content)).times).toEqual([EIGHT]);
  });

  test('two sheets of measurements are asked about', async () => {
    const rows = [HEADER, at(8) + number(50)];
    expect((await survey(workbook({ LTE: rows, NR: rows }))).questions).toMatchObject([
      { choices: [{ label: 'LTE' }, { label: 'NR' }] },
    ]);
  });

  test('other archives, and broken ones, are refused', async () => {
    await expect(survey(zipSync({ 'a.csv': strToU8('a') }))).rejects.toThrow('not an XLSX workbook');
    await expect(survey(workbook({ Data: [HEADER] }).subarray(0, 300))).rejects.toThrow('cut short or damaged');
  });
});

describe('performance XML', () => {
  const info = (object: string, counters: Record<string, number | string>, more = '') =>
    `<measInfo><granPeriod endTime="2026-03-10T09:00:00+01:00"/><measTypes>${Object.keys(counters).join(' ')}</measTypes>` +
    `<measValue measObjLdn="${object}"><measResults>${Object.values(counters).join(' ')}</measResults>${more}</measValue></measInfo>`;
  const document = (...infos: string[]) =>
    `<measDataFile><measData><measEntity localDn="ManagedElement=G"/>${infos.join('')}</measData></measDataFile>`;

  test("gathers a cell's counters from several blocks, and from its CU and DU", async () => {
    const { samples, skips } = await read(
      document(
        info('NRCellDU=1', { 'RRU.PrbUsedDl': 30 }),
        info('NRCellDU=2', { 'RRU.PrbUsedDl': 30, 'RRU.PrbAvailDl': 60 }, '<suspect>1</suspect>'),
        info('NRCellDU=3', { 'RRU.PrbUsedDl': 'NULL', 'RRU.PrbAvailDl': 60 }),
        info('NRCellCU=1', { 'RRC.ConnMean': 12 }),
        info('NRCellCU=1,NRCellRelation=4', { 'RRC.ConnMean': 99 }),
        info('EUtranCellFDD=1', { pmPrbUsedDlDtch: 10, pmPrbAvailDl: 40 }),
        info('NRCellDU=1', { 'RRU.PrbAvailDl': 60 }),
      ),
    );
    expect(samples).toEqual([
      { at: EIGHT, cell: 'G/NRCell-1', dlPct: 50, metrics: { users: 12 } },
      { at: EIGHT, cell: 'G/EUtranCell-1', dlPct: 25 },
    ]);
    expect(skips).toEqual({ suspect: 1, gap: 1 });
  });

  test('joins indexed results by their index', async () => {
    const body =
      '<measType p="7">RRU.PrbTotUl</measType><measType p="2">RRU.PrbTotDl</measType><measValue measObjLdn="Cell=A"><r p="2">80</r><r p="7">NIL</r></measValue>';
    const { samples } = await read(
      document(`<measInfo><granPeriod endTime="2026-03-10T08:00:00Z"/>${body}</measInfo>`),
    );
    expect(samples).toEqual([{ at: EIGHT, cell: 'G/A', dlPct: 80 }]);
  });

  test.each([
    '2026-03-10T10:00:00+02:00',
    '2026-03-10T10:00:00+0200',
    '2026-03-10T04:30:00.000-03:30',
    '202603101100+0300',
  ])('a period that ends at %s is dated by that end, whatever its length', async (end) => {
    const body =
      '<measTypes>RRU.PrbTotDl</measTypes><measValue measObjLdn="Cell=A"><measResults>80</measResults></measValue>';
    const period = `<granPeriod duration="PT15M" endTime="${end}"/><repPeriod duration="PT3600S"/>`;
    expect((await read(document(`<measInfo>${period}${body}</measInfo>`))).times).toEqual([EIGHT]);
  });

  test.each([
    ['declares entities', `<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]>${document('&d;')}`],
    ['undefined entity', `<!DOCTYPE a SYSTEM "absent.dtd">${document('&d;')}`],
    ['nested deeper', document('<a>'.repeat(40))],
    ['cut short', document(info('Cell=A', { 'RRU.PrbTotDl': 5 })).slice(0, -20)],
    ['1 results for 2 counters', document(info('Cell=A', { a: '', 'RRU.PrbTotDl': 5 }))],
    ['not a 3GPP performance file', '<html/>'],
  ])('refuses, saying "%s"', async (cause, xml) => {
    await expect(survey(xml)).rejects.toThrow(cause);
  });
});

test.each(['used-and-available.tsv', 'evening-report.xlsx', 'lte-32435.xml', 'nr-28532.xml.gz'])(
  'the sample %s holds two hours of the sample CSV',
  async (name) => {
    const loads = async (file: string) =>
      (await loadTrace(`examples/kpi/${file}`)).samples.map(({ at, dlPct, ulPct }) => [at, dlPct, ulPct]);
    const evening = (await loads('three-cells.csv')).filter(([at]) => [17, 18].includes(new Date(at!).getUTCHours()));
    expect(evening).toHaveLength(24);
    expect(await loads(name)).toEqual(evening);
  },
);

const REAL = '../shared/data';

// The figures were worked out with Python's csv and ElementTree.
describe.skipIf(!existsSync(REAL))(`real exports (skipped without ${REAL})`, () => {
  test('an LTE site that gives shares', async () => {
    const { cells, samples, maxDlPct, maxUlPct, periodSeconds, series } = await readPath(
      `${REAL}/kpi/barcelona_ElBorn.csv`,
    );
    expect([cells, samples.length, periodSeconds, series.length]).toEqual([['barcelona_ElBorn'], 4_192, 120, 240]);
    expect(maxDlPct).toBeCloseTo(67.0593, 3);
    expect(maxUlPct).toBeCloseTo(22.3608, 3);
  });

  test('a gNB with two cells that have no PRBs', async () => {
    const { cells, loads, skips } = await readPath(`${REAL}/pm-xml/ranpm_ericsson_32435.xml`);
    expect([cells, loads, skips]).toEqual([
      ['seliitdus00487/NRCell-31', 'seliitdus00487/NRCell-32'],
      [0, 0],
      { zeroTotal: 2 },
    ]);
  });

  test('a gNB with each counter in a block of its own', async () => {
    const { cells, times, loads } = await readPath(`${REAL}/pm-xml/ranpm_keysight_28532.xml`);
    expect([cells, loads]).toEqual([['GNB-1/NRCell-1'], [0, 0]]);
    expect(times).toEqual([34, 35].map((minute) => Date.UTC(2024, 11, 11, 9, minute, 23)));
  });

  test.each([
    ['kpi/oran_qp_cells.csv', /"availPrbDl".*what total.*--total-prbs/],
    ['pm-xml/onap_A_32435.xml', /No counter is known to hold a PRB load.*attTCHSeizures/],
    ['pm-xml/onap_lists_28532.xml', /No counter.*"a", "b" and "c"/],
    ['pm-xml/ranpm_anonymised_32435.xml.gz', /No counter.*pmCounterNumber0/],
    ['pm-xml/onap_no_measdata.xml', /holds no measurements/],
  ])('%s is refused with its cause', async (file, cause) => {
    await expect(loadTrace(`${REAL}/${file}`)).rejects.toThrow(cause);
  });
});
