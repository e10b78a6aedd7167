import type { Prisma } from './generated/client';

/** As JSON.stringify writes a NUL or half a surrogate pair. An escaped backslash is matched so as to be passed over. */
const UNSTORABLE = /\\\\|\\u(?:0000|d[89a-f]..)/g;

/**
 * JSON that Postgres takes, with U+FFFD for each character that it would not. Ids are checked at the door; this is for
 * other text, such as a quotation that was cut in the middle of an emoji.
 */
export function storableJson(value: unknown): string {
  const json = JSON.stringify(value);
  return json.includes('\\u') ? json.replace(UNSTORABLE, (found) => (found === '\\\\' ? found : '\ufffd')) : json;
}

/** Prisma's JSON type rejects interfaces and optional fields, though it stores them well. */
export function toJson(value: object): Prisma.InputJsonValue {
  return JSON.parse(storableJson(value)) as Prisma.InputJsonValue;
}

/** For documents that only this program writes. */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the one place for this cast
export function fromJson<Stored>(value: Prisma.JsonValue): Stored {
  return value as Stored;
}
