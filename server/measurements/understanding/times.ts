import { DATE_ORDER_LABELS, DATE_ORDERS, isTimeZone, type DateOrder } from '@/server/services/schemas/mapping';
import type { Outline } from '../formats/grid';
import type { TimeEvidence } from '../values/clock';
import { DAY_MS, dayOf, type WrittenDate } from '../values/stamps';
import type { Findings } from './findings';

interface Reading {
  readonly order: DateOrder;
  readonly days: readonly number[];
  readonly span: number;
}

const isoDay = (at: number): string => new Date(at).toISOString().slice(0, 10);

/** The year-first dates in a title or a file's name. */
function daysNamedIn(text: string): number[] {
  const days = [...text.matchAll(/(?<!\d)(20\d\d)([-_./]?)(\d\d)\2(\d\d)(?!\d)/g)].flatMap(
    ([, year, , month, day]) => dayOf({ text: '', parts: [Number(year), Number(month), Number(day)] }, 'ymd') ?? [],
  );
  return [...new Set(days)];
}

function readingsOf(dates: readonly WrittenDate[]): Reading[] {
  const readings = DATE_ORDERS.map((order) => {
    const days = dates.flatMap((date) => (order === 'ymd' && date.parts[2] > 99 ? [] : (dayOf(date, order) ?? [])));
    return { order, days, span: Math.max(...days) - Math.min(...days) };
  });
  const most = Math.max(...readings.map(({ days }) => days.length));
  return readings.filter(({ days }) => days.length === most && most > 0);
}

/** Under the wrong order, days that follow each other lie a month or a year apart. */
function bySpacing(readings: readonly Reading[], hasClock: boolean): Reading | undefined {
  const [tight, next] = readings.toSorted((a, b) => a.span - b.span);
  if (!tight || !next || tight.span === 0 || next.span < 4 * tight.span) return undefined;
  const couldBeMonthly = !hasClock && next.days.every((day) => new Date(day).getUTCDate() === 1);
  return couldBeMonthly || tight.span > 7 * DAY_MS * (tight.days.length - 1) ? undefined : tight;
}

function settleDateOrder(
  { dates: written, hasClock }: TimeEvidence,
  named: readonly number[],
  findings: Findings,
): void {
  const dates = [...written.values()];
  const [first] = dates;
  const all = readingsOf(dates);
  if (!first || !all[0]) return;
  const given = findings.mapping.dateOrder;
  const fits = (order: DateOrder): boolean => all.some((each) => each.order === order);
  if (given && fits(given)) return;

  // A year of two digits seldom comes first, except between hyphens.
  const likely = all.length > 1 && !first.text.includes('-') ? all.filter(({ order }) => order !== 'ymd') : all;
  const isOne = likely.every(({ days }) => days.join() === likely[0]?.days.join());
  const matching = likely.filter(({ days }) => days.some((day) => named.includes(day)));
  const chosen = bySpacing(all, hasClock) ?? (isOne ? likely[0] : matching.length === 1 ? matching[0] : undefined);
  const order = chosen?.order ?? all[0].order;
  const stray = dates.find((date) => dayOf(date, order) === undefined && readingsOf([date]).length > 0);
  if (given && stray) return;
  if (chosen && !stray && !given) {
    const note = `Dates are read ${DATE_ORDER_LABELS[order].toLowerCase()}: ${first.text} is ${isoDay(dayOf(first, order) ?? 0)}.`;
    // Dates such as 03/03 say nothing that would hold for the next file.
    if (isOne && likely.length > 1) findings.working = { ...findings.working, dateOrder: order };
    return findings.decide(isOne && likely.length > 1 ? {} : { dateOrder: order }, note);
  }
  const misfit = given && dates.find((date) => dayOf(date, given) === undefined);
  const orders = stray ? (['dmy', 'mdy'] as const) : likely.map((each) => each.order);
  let cause = `The date ${first.text} could have its day or its month first, and no other row settles it.`;
  if (stray) cause = `The dates are not all in one order: ${stray.text} does not fit with the others.`;
  else if (misfit) cause = `The date ${misfit.text} cannot be read ${DATE_ORDER_LABELS[given].toLowerCase()}.`;
  const choices = orders.map((dateOrder) => {
    const day = dayOf(first, dateOrder);
    return {
      label: DATE_ORDER_LABELS[dateOrder] + (day === undefined ? '' : `: ${isoDay(day)}`),
      patch: { dateOrder },
    };
  });
  findings.ask({ field: 'dateOrder', cause, choices, flag: `--date-order ${orders.join('|')}` }, { dateOrder: order });
}

function zoneNamedIn(text: string): string | undefined {
  const [, sign, hours = '', minutes = '00'] = /(?:UTC|GMT)\s*([+-])(\d\d?):?(\d\d)?/i.exec(text) ?? [];
  const offset = sign && `${sign}${hours.padStart(2, '0')}:${minutes}`;
  const name = /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)\/[\w/]+/.exec(text)?.[0];
  const european = /\b([CEW]E)S?T\b/.exec(text)?.[1]?.concat('T');
  return [name, offset, european].find((zone) => zone !== undefined && isTimeZone(zone));
}

export function settleTimes({ title }: Outline, fileName: string, evidence: TimeEvidence, findings: Findings): void {
  const { time = '', timeZone, day, overnight } = findings.mapping;
  const named = daysNamedIn(`${title} ${fileName}`);
  settleDateOrder(evidence, named, findings);

  if (evidence.bare !== undefined && day === undefined) {
    if (named[0] !== undefined && named.length === 1) {
      findings.decide(
        { day: isoDay(named[0]) },
        `The times have no date, so the file's title or name gives it: ${isoDay(named[0])}.`,
      );
    } else {
      const cause = `"${time}" holds times of day with no date, such as ${evidence.bare}.`;
      findings.ask({ field: 'day', cause, choices: [], flag: '--day YYYY-MM-DD' });
    }
  }
  if (overnight === undefined && evidence.midnights > 0 && evidence.setbacks === 0) {
    findings.decide({ overnight: true }, 'The times run on past midnight, into the next day.');
  }
  if (evidence.zoneless && timeZone === undefined) {
    const zone = zoneNamedIn(`${time} ${title}`);
    if (zone) findings.decide({ timeZone: zone }, `Times are in ${zone}, as the file says.`);
    else findings.notes.push('The times state no zone, and are taken as UTC.');
  }
}
