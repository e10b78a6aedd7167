import type { z } from 'zod';

export interface FieldFault {
  /** Such as `levels[2].exitPct`; empty where the input as a whole is at fault. */
  readonly field: string;
  readonly message: string;
}

const FAULTS_IN_MESSAGE = 5;

/** Input that the sender can mend. It becomes exit code 2 on the command line and 400 over HTTP. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly faults: readonly FieldFault[] = [],
  ) {
    super(message);
  }

  static of(faults: readonly FieldFault[]): InputError {
    const shown = faults
      .slice(0, FAULTS_IN_MESSAGE)
      .map(({ field, message }) => (field ? `${field}: ${message}` : message));
    if (faults.length > shown.length) shown.push(`and ${faults.length - shown.length} more`);
    return new InputError(shown.join('; '), faults);
  }
}

function fieldName(path: readonly PropertyKey[]): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');
}

export function faultsOf(error: z.ZodError): FieldFault[] {
  return error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message: 'is not a known field' }))
      : [{ field: fieldName(issue.path), message: issue.message }],
  );
}

const KINDS_IN_WORDS: Partial<Record<string, string>> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

/** Messages that read on from a field's name: "dlKbps: must be at least 0". */
export const plainMessages: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is required' : `must be ${KINDS_IN_WORDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      if (issue.origin === 'string' || issue.origin === 'array') {
        return issue.minimum === 1
          ? 'must not be empty'
          : `must have at least ${issue.minimum} ${partsOf(issue.origin)}`;
      }
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'string' || issue.origin === 'array') {
        return `must have at most ${issue.maximum} ${partsOf(issue.origin)}`;
      }
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options)
        ? `must be one of ${issue.options.join(', ')}`
        : undefined;
    default:
      return undefined;
  }
};

function partsOf(origin: string): string {
  return origin === 'string' ? 'characters' : 'entries';
}

/** Zod adds `async` to a copy of these. Given already, it spares every call a new hidden class. */
const PLAINLY = { error: plainMessages, async: false };

/** Parses, or throws an InputError that names each field at fault. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, PLAINLY);
  if (!parsed.success) throw InputError.of(faultsOf(parsed.error));
  return parsed.data;
}
