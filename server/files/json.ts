import { InputError } from '@/lib/input-error';
import { readTextFile } from './text';

/** Whether the text is JSON, or could become so if more followed. */
function startsJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+)( \(line \d+ column \d+\))?$/.exec(message)?.[1];
    return position === undefined ? message.startsWith('Unexpected end') : Number(position) >= text.length;
  }
}

/** V8 gives no position for an unexpected token, so this bisects for the longest start that is still sound. */
function faultOffset(text: string): number {
  let sound = 0;
  let unsound = text.length + 1;
  while (unsound - sound > 1) {
    const middle = Math.floor((sound + unsound) / 2);
    if (startsJson(text.slice(0, middle))) sound = middle;
    else unsound = middle;
  }
  return sound;
}

function describeFault(before: string, found: string | undefined): string {
  if (found === undefined) return 'it ends too early';
  if (found === '/') return 'JSON has no comments';
  if ("'‘’“”".includes(found)) return `found ${found} where JSON needs a straight double quote`;
  if ('}]'.includes(found) && before.trimEnd().endsWith(',')) return `a comma must not come before ${found}`;
  if (found === '\n' || found === '\r') return 'unexpected end of line';
  if (/[\p{C}\p{Z}]/u.test(found) && found !== ' ') {
    return `unexpected invisible character U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  }
  return `unexpected ${found === ' ' ? 'space' : found}`;
}

/** Parses, or throws an InputError that gives the line and column at fault. `source` names the text in it. */
export function parseJson(text: string, source: string): unknown {
  if (text.trim() === '') throw new InputError(`${source} is empty`);
  try {
    return JSON.parse(text);
  } catch {
    const offset = faultOffset(text);
    const before = text.slice(0, offset);
    const [found] = text.slice(offset, offset + 2);
    const lines = before.split(/\r\n|\r|\n/);
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    throw new InputError(`${source} is not valid JSON: ${place}: ${describeFault(before, found)}`);
  }
}

export async function readJsonFile(path: string): Promise<unknown> {
  return parseJson(await readTextFile(path), path);
}
