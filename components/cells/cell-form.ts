import { faultsOf, plainMessages } from '@/lib/input-error';
import { parseRate, spellRate } from '@/lib/parse-rate';
import { formatRate } from '@/lib/units';
import { cellSchema, hasCapacity, type Cell } from '@/server/engine/schemas/cell';
import { DEFAULT_POLICY_NAME } from '@/server/engine/schemas/policy';
import { MAX_RATE_KBPS } from '@/server/engine/schemas/primitives';
import { RATE_FIELDS, type RateField } from '@/server/services/schemas/cell-list';
import { readDegrees, readEcgi, spellEcgi, type Read } from '@/server/services/schemas/cell-place';

const OPTIONAL_FIELDS: Record<string, (text: string) => Read<string | number>> = {
  mode: (value) => ({ value }),
  access: (value) => ({ value }),
  area: (value) => ({ value }),
  latitude: (text) => readDegrees(text, 'latitude'),
  longitude: (text) => readDegrees(text, 'longitude'),
  ecgi: (text) => readEcgi(text),
};

/** A cell as it is typed. Its mode stays blank, which means to enforce, until somebody chooses one. */
export type CellForm = Record<keyof Cell, string>;

export interface CellReading {
  /** Undefined while any field is at fault. */
  readonly cell: Cell | undefined;
  readonly errors: Partial<Record<string, string>>;
}

export function formOf(cell: Cell | undefined): CellForm {
  const rate = (field: RateField): string => (cell && hasCapacity(cell) ? spellRate(cell[field]) : '');
  return {
    id: cell?.id ?? '',
    area: cell?.area ?? '',
    policy: cell?.policy ?? DEFAULT_POLICY_NAME,
    mode: cell?.mode ?? '',
    access: cell?.access ?? '',
    dlKbps: rate('dlKbps'),
    ulKbps: rate('ulKbps'),
    gbrDlKbps: rate('gbrDlKbps'),
    gbrUlKbps: rate('gbrUlKbps'),
    latitude: String(cell?.latitude ?? ''),
    longitude: String(cell?.longitude ?? ''),
    ecgi: cell?.ecgi ? spellEcgi(cell.ecgi) : '',
  };
}

export function mayLackCapacity(form: CellForm): boolean {
  return form.mode === 'observe' && RATE_FIELDS.every((field) => form[field].trim() === '');
}

export function readCellForm(form: CellForm): CellReading {
  const errors: CellReading['errors'] = {};
  const rates = (mayLackCapacity(form) ? [] : RATE_FIELDS).map((field) => {
    const { kbps, error } = parseRate(form[field]);
    if (error !== undefined) errors[field] = form[field].trim() ? error : 'is required';
    else if (kbps > MAX_RATE_KBPS) errors[field] = `must be at most ${formatRate(MAX_RATE_KBPS)}`;
    // A stand-in that fits any other rate, so that the fields beside a faulty one are still checked.
    return [field, kbps ?? (field.startsWith('gbr') ? 0 : MAX_RATE_KBPS)] as const;
  });
  const others = Object.entries(OPTIONAL_FIELDS).flatMap(([field, read]) => {
    const text = form[field as keyof CellForm].trim();
    if (text === '') return [];
    const { value, error } = read(text);
    if (error !== undefined) errors[field] = error;
    return [[field, value] as const];
  });
  const parsed = cellSchema.safeParse(
    { id: form.id.trim(), policy: form.policy, ...Object.fromEntries([...rates, ...others]) },
    { error: plainMessages },
  );
  for (const { field, message } of parsed.error ? faultsOf(parsed.error) : []) errors[field] ??= message;
  return { cell: Object.keys(errors).length === 0 ? parsed.data : undefined, errors };
}
