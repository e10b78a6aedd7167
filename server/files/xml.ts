import { SaxesParser } from 'saxes';
import { InputError } from '@/lib/input-error';
import { formatCount } from '@/lib/units';
import { firstOf } from './bytes';
import { LIMITS } from './limits';

export type Attributes = Partial<Record<string, string>>;

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stands since the last tag. */
  close?(name: string, text: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Visits a document, and after each piece yields what `take` gives. No DTD is read, and no entity but XML's own five is expanded. */
export async function* visitXml<Found>(
  pieces: AsyncIterable<string>,
  visitor: XmlVisitor,
  take: () => Iterable<Found>,
): AsyncIterable<Found> {
  const parser = new SaxesParser();
  let depth = 0;
  let text = '';
  let lastTagAt = 0;
  let written = 0;
  parser.on('error', ({ message }) => {
    throw new InputError(
      `the XML is damaged or cut short at line ${parser.line}: ${message.replace(/^\d+:\d+: |\.$/g, '')}`,
    );
  });
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw new InputError('the XML declares entities, which are never expanded');
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) throw new InputError(`the XML is nested deeper than the limit of ${LIMITS.nesting}`);
    text = '';
    lastTagAt = written;
    visitor.open?.(localName(name), attributes);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', ({ name }) => {
    depth -= 1;
    visitor.close?.(localName(name), text);
    text = '';
  });

  for await (const piece of pieces) {
    const isFirst = written === 0;
    written += piece.length;
    // Some writers put a stylesheet or a blank line before the declaration, which has done its work by now.
    parser.write(isFirst ? piece.replace(/<\?xml\s[^>]*\?>/, '') : piece);
    if (written - lastTagAt > LIMITS.lineCharacters) {
      throw new InputError(`the XML has a text over the limit of ${formatCount(LIMITS.lineCharacters)} characters`);
    }
    yield* take();
  }
  parser.close();
  yield* take();
}

/** Visits a whole document. */
export async function readXml(pieces: AsyncIterable<string>, visitor: XmlVisitor): Promise<void> {
  await firstOf(visitXml(pieces, visitor, () => []));
}
