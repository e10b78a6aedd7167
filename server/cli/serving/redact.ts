import { maskImsi } from '@/server/services/accounts/privacy/imsi';

const HIDDEN = '[hidden]';
const DEEPEST = 8;
const LONGEST_TEXT = 4_000;
/** Times in milliseconds stay below it, and IMSIs that lost their leading zeros do not. */
const SMALLEST_IMSI_AS_NUMBER = 1e13;

const SECRET_FIELD = /passw|secret|token|authori[sz]ation|cookie|credential|hash|key$/i;
const SUBSCRIBER_FIELD = /^(ue|imsi)s?$/i;
/** All else that an error carries is left out: Postgres adds the row at fault, and a request its headers. */
const ERROR_FIELDS = ['code', 'syscall', 'table', 'column', 'constraint', 'cause', 'errors'];

const RULES: readonly (readonly [RegExp, string])[] = [
  // Of a URL only the host stays, since a webhook's secret is often its path.
  [/\b(?!file:)([a-z][a-z\d+.-]{1,20}:\/\/)(?:\S*@)?([^\s/?#"'`]*)[^\s"'`]*/gi, '$1$2'],
  [/\b(Bearer|Basic) +\S+/gi, `$1 ${HIDDEN}`],
  [/((?:password|secret|token|cookie)["']? *[=:] *)("[^"]*"|'[^']*'|\S+)/gi, `$1${HIDDEN}`],
  [/(Failing row contains |Key \([^)]*\)=).*/gs, `$1${HIDDEN}`],
  // How Postgres and JSON.parse quote what they could not read.
  [/(invalid input [^:]*: |out of range: ).*/gis, `$1${HIDDEN}`],
  [/Unexpected token .* is not valid JSON/gs, 'It is not valid JSON'],
  // Tokens, keys and hashes.
  [/[\da-f]{32,}|(?=[\w+-]{0,40}\d)(?=[\w+-]{0,40}[A-Z])[\w+-]{32,}/g, HIDDEN],
];

/** A copy of any value, fit for a log: without secrets, whole IMSIs or stored rows. */
export function redact(value: unknown, secrets: readonly string[], field = '', depth = 0): unknown {
  if (value === null || value === undefined || typeof value === 'boolean') return value;
  if (SECRET_FIELD.test(field) || depth > DEEPEST || ArrayBuffer.isView(value)) return HIDDEN;
  if (typeof value === 'number' && value < SMALLEST_IMSI_AS_NUMBER && !SUBSCRIBER_FIELD.test(field)) return value;
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
    return redactText(String(value), secrets);
  }
  if (typeof value !== 'object') return undefined;
  if (value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((each) => redact(each, secrets, field, depth + 1));
  const fields = Object.entries(isErrorLike(value) ? describeError(value) : value);
  return Object.fromEntries(
    fields.map(([name, each]) => [redactText(name, secrets), redact(each, secrets, name, depth + 1)]),
  );
}

export function redactText(text: string, secrets: readonly string[]): string {
  const known = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
  // Cut at a space, so that no half of a secret is left for the rules to miss.
  const short = known.length > LONGEST_TEXT ? `${known.slice(0, known.lastIndexOf(' ', LONGEST_TEXT) + 1)}…` : known;
  return RULES.reduce((rest, [pattern, shown]) => rest.replace(pattern, shown), short)
    .replace(/\d(?:[ -]?\d){14,}/g, (grouped) => maskImsi(grouped.replace(/\D/g, '')))
    .replace(/\d{6,}/g, maskImsi);
}

/** A driver's error may come as a plain object. */
function isErrorLike(value: object): value is Error {
  return value instanceof Error || ('message' in value && ('code' in value || 'originalCode' in value));
}

function describeError(error: Error): object {
  const { name, message, stack = '' } = error;
  // Prisma prints the whole call, with its data, above the line that says what is wrong.
  const cause = /^\s*Invalid `/.test(message) ? message.trim().split('\n').at(-1) : message;
  const frames = stack.replace(message, '').match(/(?<=^ +at ).*/gm);
  const kept = ERROR_FIELDS.map((field): [string, unknown] => [field, Reflect.get(error, field)]);
  return { type: name, message: cause, ...Object.fromEntries(kept), stack: frames ?? undefined };
}
