import { InputError } from '@/lib/input-error';
import { MAX_NESTING } from './limits';

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

/** Before parsing, which would first build however deep a document, for the next reader to overflow its stack on. */
export function checkNesting(json: string): void {
  let depth = 0;
  let inText = false;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === QUOTE) inText = !inText;
    else if (inText) at += code === BACKSLASH ? 1 : 0;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth -= 1;
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > MAX_NESTING) {
      throw new InputError(`The JSON is nested more than ${MAX_NESTING} deep.`);
    }
  }
}
