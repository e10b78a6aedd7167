/** Each word that is looked for in a heading, and its spellings. */
const SPELLINGS = {
  dl: 'dl downlink down dwn pdsch 下行',
  ul: 'ul uplink up pusch 上行',
  prb: 'prb prbs rb rbs 资源块',
  percent: 'pct percent percentage perc',
  permille: 'permille tenths',
  share: 'share fraction',
  rate: 'util utilizing utilization utilisation utilized utilised load rate ratio occupancy auslastung carga charge utilizacion ocupacion 利用率 占用率 загрузка',
  usage: 'usage use uso',
  used: 'used occupied allocated 占用 使用',
  total: 'avail available total tot capacity 可用',
  count: 'number num nbr no count cnt 个数',
  mean: 'avg average mean 平均',
  peak: 'max maximum peak p90 p95 p99 percentile bh 最大',
  time: 'time timestamp datetime ts stamp epoch zeit uhrzeit zeitstempel hora heure 时间 время',
  hour: 'hour hr 小时',
  date: 'date day datum fecha 日期 дата',
  period: 'period interval',
  start: 'start begin 开始',
  end: 'end stop 结束',
  cell: 'cell eutrancell nrcell lncel nrcel ecgi ncgi cgi eci nci ci zelle celda cellule celula cella 小区 сота',
  object: 'object obj moid mo ldn dn',
  site: 'site node enodeb gnodeb enb gnb erbs bts lnbts mrbts ne du managedelement station standort 基站 网元',
  sector: 'sector sektor secteur 扇区',
  carrier: 'carrier band earfcn arfcn frequency freq layer 载波',
  name: 'name label nombre nom 名称',
  id: 'id identity identifier index code 标识',
  local: 'local physical 本地',
  control: 'pdcch cce control',
  cpu: 'cpu processor',
  users: 'users user ues ue subscribers 用户',
  connected: 'connected conn rrc active',
  bearers: 'bearers bearer erab erabs drbs',
  loss: 'loss',
  delay: 'delay latency',
  ms: 'ms',
  /** A column with one of these measures something else, or only a part of the load. */
  other:
    'var variance std stdev stddev dev min minimum throughput thp thr tput mbps kbps bps volume bytes interference noise ' +
    'dbm rssi sinr power qci gbr volte voice srb lic license dist distr distribution bin samp samples threshold target ' +
    'forecast free idle unused remaining availability pucch prach congestion efficiency mimo delta growth success succ ' +
    'fail drop attempts att bler mcs cqi memory retrans den denom denominator above over hours duration 干扰',
  /** Says nothing either way. */
  plain:
    'of the per in tti lte nr 4g 5g e utran eutran fdd tdd kpi rru radio resource packet meas measurement ' +
    'result report rf utc gmt unix s value global cu base serving',
};

export type Word = keyof typeof SPELLINGS | 'unknown';

const WORDS = new Map(
  Object.entries(SPELLINGS).flatMap(([word, all]) => all.split(' ').map((each) => [each, word as Word] as const)),
);
const LONGEST_FIRST = [...WORDS.keys()].filter(({ length }) => length > 1).sort((a, b) => b.length - a.length);
const ANY_WORD = new RegExp(LONGEST_FIRST.join('|'), 'g');
const NON_LATIN = new RegExp(LONGEST_FIRST.filter((word) => !/[a-z]/.test(word)).join('|'), 'gi');

/** Finding one of these in a heading tells its code page. */
export const TELLING_WORDS = new RegExp(NON_LATIN.source, 'i');

function readToken(token: string): Word[] {
  const whole = WORDS.get(token);
  if (whole) return [whole];
  // Such as "dlprbutil".
  const parts = token.match(ANY_WORD) ?? [];
  return parts.join('') === token ? parts.map((part) => WORDS.get(part) ?? 'unknown') : ['unknown'];
}

/** The meanings of a heading's words, however they are joined. */
export function wordsOf(heading: string): ReadonlySet<Word> {
  const spaced = heading
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/‰|(0[.,]1|1\/10)\s*%|%\s*[x*×]\s*10(?!\d)|per.?mille|tenths? of (a )?(percent|%)/gi, ' permille ')
    .replace(/0\s*(-|–|\.\.|to)\s*1(?![\d.])/g, ' share ')
    .replace(/\bpci\b/gi, ' physical cell id ')
    .replace(/[<>≤≥]/g, ' threshold ')
    .replaceAll('%', ' pct ')
    .replace(/(physical.?)?resource.?blocks?/gi, ' prb ')
    .replace(/[eg].?node.?b|[eg]nb(?![a-z])/gi, ' site ')
    .replace(/(down|up).link/gi, '$1link')
    .replace(/(PRB|RB|UE|RAB)s/g, '$1S')
    .replace(/e.?rab/gi, 'Erab')
    .replace(NON_LATIN, ' $& ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .replace(/(\p{L}{2})(\d)/gu, '$1 $2');
  return new Set((spaced.match(/[\p{L}\d]+/gu) ?? []).flatMap(readToken));
}

export interface Heading {
  readonly name: string;
  readonly examples: readonly string[];
  readonly words: ReadonlySet<Word>;
}

export function has({ words }: Heading, ...any: Word[]): boolean {
  return any.some((word) => words.has(word));
}

export function hasOnly({ words }: Heading, ...allowed: Word[]): boolean {
  return [...words].every((word) => word === 'plain' || allowed.includes(word));
}
