import { fieldInWords, valueInWords } from './words';

export interface FieldChange {
  /** The row or part that the field belongs to, such as "Level 2". Empty at the top. */
  readonly part: string;
  readonly field: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

type Fields = Record<string, unknown>;

/** Rows are paired by the first of these that tells them apart, so that adding one does not shift all the rest. */
const ROW_KEYS = ['level', 'qci', 'id', 'name'];

/** Every field whose value differs between two documents of any shape. Either may be missing. */
export function differenceOf(before: unknown, after: unknown): FieldChange[] {
  return compare(before, after, [], '');
}

function compare(before: unknown, after: unknown, parts: readonly string[], field: string): FieldChange[] {
  const [oldRows, newRows] = [rowsIn(before), rowsIn(after)];
  if (oldRows.length + newRows.length > 0) return compareRows(oldRows, newRows, parts, field);
  if (isFields(before) || isFields(after))
    return compareFields(before, after, field ? [...parts, fieldInWords(field)] : parts);
  const change = { before: valueInWords(field, before), after: valueInWords(field, after) };
  return change.before === change.after ? [] : [{ part: parts.join(', '), field: fieldInWords(field), ...change }];
}

function compareFields(before: unknown, after: unknown, parts: readonly string[]): FieldChange[] {
  const [was, is] = [isFields(before) ? before : {}, isFields(after) ? after : {}];
  return Object.keys({ ...was, ...is }).flatMap((field) => compare(was[field], is[field], parts, field));
}

function compareRows(before: Fields[], after: Fields[], parts: readonly string[], field: string): FieldChange[] {
  const identifies = (key: string, rows: Fields[]): boolean =>
    rows.every((row) => key in row) && new Set(rows.map((row) => row[key])).size === rows.length;
  const key = ROW_KEYS.find((candidate) => identifies(candidate, before) && identifies(candidate, after));
  const byTitle = (rows: Fields[]): Map<string, Fields> =>
    new Map(
      rows.map((row, index) => [
        key ? `${fieldInWords(key)} ${String(row[key])}` : `${fieldInWords(field)} ${index + 1}`,
        row,
      ]),
    );
  const [was, is] = [byTitle(before), byTitle(after)];
  return [...new Set([...was.keys(), ...is.keys()])].flatMap((title) =>
    compareFields(was.get(title), is.get(title), [...parts, title]),
  );
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function rowsIn(value: unknown): Fields[] {
  return Array.isArray(value) ? value.filter(isFields) : [];
}
