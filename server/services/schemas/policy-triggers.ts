import { plainMessages } from '@/lib/input-error';
import { listInWords } from '@/lib/units';
import { METRICS, metricSchema, triggersSchema, type Metric, type Triggers } from '@/server/engine/schemas/metrics';
import { NOTHING, numberCodec, type Codec, type Reading } from './policy-codecs';

/** Triggers as they were typed, before any figure is read. A metric that is left out plays no part. */
export interface TriggerForm {
  readonly match: Triggers['match'];
  readonly figures: Readonly<Partial<Record<Metric, Figures>>>;
}

export interface Figures {
  readonly enter: string;
  readonly exit: string;
}

/** What is written for each metric, and what else is understood, once all but the letters are gone. */
const NAMES: Record<Metric, readonly [short: string, understood: RegExp]> = {
  controlPct: ['control', /^(control(channel)?|pdcch|cce)(load|usage|pct)?$/],
  cpuPct: ['CPU', /^(cpu|processor)(load|usage|pct)?$/],
  users: ['users', /^(rrc)?(connected)?(users?|ues?)(count)?$/],
  bearers: ['bearers', /^(bearers?|erabs?)(count)?$/],
  lossPct: ['loss', /^(packet)?loss(rate|pct)?$/],
  delayMs: ['delay', /^(packet)?(delay|latency)(ms)?$/],
};

const JOINT = /(?<![a-z])(and|or)(?![a-z])|(&&?|\|\|?)/gi;
/** A spreadsheet that saves as Windows-1252 turns ≥ into = or ?. */
const TERM = /^([a-z][a-z\s_-]*)(?:≥|>=|=>|[>=:?]|(?=[\d.]))(.*?)(?:[(,;]?\s*(?:exit|until)[\s:=<]*(.*?)\)?)?$/i;
const MAX_CHARACTERS = 500;
/** 1.200 is over a thousand in much of the world. */
const MAY_BE_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}(?!\d)/;

export const unitOf = (metric: Metric): string => METRICS[metric].unit.trim();

export function formOf(triggers: Triggers | undefined): TriggerForm {
  const figure = (value: number): string => String(value).replace(MAY_BE_THOUSANDS, '$&0');
  const entries = (triggers?.thresholds ?? []).map(({ metric, enter, exit = enter }): [Metric, Figures] => [
    metric,
    { enter: figure(enter), exit: exit === enter ? '' : figure(exit) },
  ]);
  return { match: triggers?.match ?? 'ANY', figures: Object.fromEntries(entries) };
}

/** "CPU ≥ 90% (exit 85%) or delay ≥ 50 ms". */
export function spellForm({ match, figures }: TriggerForm): string {
  const terms = metricSchema.options.flatMap((metric) => {
    const { enter = '', exit = '' } = figures[metric] ?? {};
    const withUnit = (text: string): string => text.trim().replace(/\d$/, `$&${METRICS[metric].unit}`);
    const ending = exit.trim() && ` (exit ${withUnit(exit)})`;
    return enter.trim() || ending ? [`${NAMES[metric][0]} ≥ ${withUnit(enter)}${ending}`] : [];
  });
  return terms.join(match === 'ALL' ? ' and ' : ' or ');
}

/** The form that a text stands for, or what is wrong with it. */
export function splitForm(text: string): TriggerForm | string {
  const typed = text.trim().replace(/\s+/g, ' ');
  if (NOTHING.test(typed)) return formOf(undefined);
  if (typed.length > MAX_CHARACTERS) return `must have at most ${MAX_CHARACTERS} characters`;
  const matches = new Set(typed.match(JOINT)?.map((joint) => (/and|&/i.test(joint) ? 'ALL' : 'ANY')));
  if (matches.size > 1) return 'must be joined by “and” or by “or” alone';

  const figures: Partial<Record<Metric, Figures>> = {};
  for (const term of typed.replace(JOINT, '\n').split('\n')) {
    const [, name, enter = '', exit = ''] = TERM.exec(term.trim()) ?? [];
    if (name === undefined) return 'must read like “CPU ≥ 90 (exit 85) or delay ≥ 50”';
    const letters = name.toLowerCase().replace(/[^a-z]/g, '');
    const metric = metricSchema.options.find((each) => NAMES[each][1].test(letters));
    const known = Object.values(NAMES).map(([short]) => short);
    if (!metric) return `must name ${listInWords(known, 'or')}`;
    if (metric in figures) return `must name ${NAMES[metric][0]} once`;
    const bare = (figure: string): string => figure.replace(new RegExp(`${unitOf(metric)}\\s*$`, 'i'), '').trim();
    figures[metric] = { enter: bare(enter), exit: bare(exit) };
  }
  return { match: matches.has('ALL') ? 'ALL' : 'ANY', figures };
}

function readFigure(metric: Metric, text: string, optional: boolean): Reading {
  const unit = unitOf(metric);
  if (unit !== '%' && MAY_BE_THOUSANDS.test(text)) return { error: 'must have no point for thousands' };
  const reading = numberCodec({ unit, optional }).read(text);
  return reading.error && unit && text ? { error: `${reading.error}, in ${unit}` } : reading;
}

export interface TriggerFault {
  readonly metric: Metric;
  readonly side: keyof Figures;
  /** Reads on from the side: "exit must not be above its enter". */
  readonly message: string;
}

export function readForm({ match, figures }: TriggerForm): { triggers?: Triggers; faults: TriggerFault[] } {
  const faults: TriggerFault[] = [];
  const thresholds = metricSchema.options.flatMap((metric) => {
    const typed = figures[metric];
    if (!typed) return [];
    const [enter, exit] = (['enter', 'exit'] as const).map((side) => {
      const { value, error } = readFigure(metric, typed[side], side === 'exit');
      if (error !== undefined) faults.push({ metric, side, message: error });
      return value;
    });
    return [{ metric, enter, ...(exit !== undefined && { exit }) }];
  });
  if (faults.length > 0 || thresholds.length === 0) return { faults };

  const { data, error } = triggersSchema.safeParse({ match, thresholds }, { error: plainMessages });
  for (const { path, message } of error?.issues ?? []) {
    const metric = thresholds[Number(path[1])]?.metric;
    if (metric) faults.push({ metric, side: path[2] === 'exit' ? 'exit' : 'enter', message });
  }
  return data ? { triggers: data, faults } : { faults };
}

export const triggersCodec: Codec = {
  spell: (value) => spellForm(formOf(value as Triggers | undefined)),
  read: (text) => {
    const form = splitForm(text);
    if (typeof form === 'string') return { error: form };
    const { triggers, faults } = readForm(form);
    const [fault] = faults;
    return fault ? { error: `on ${NAMES[fault.metric][0]}: the ${fault.side} ${fault.message}` } : { value: triggers };
  },
};
