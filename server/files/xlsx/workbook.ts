import { posix } from 'node:path';
import { InputError } from '@/lib/input-error';
import { detached, type ByteSource, type ReadOptions } from '../bytes';
import { formatBytes, LIMITS } from '../limits';
import { checkWidth, type SheetRow } from '../rows';
import { readXml, visitXml, type XmlVisitor } from '../xml';
import { Archive } from './archive';
import { kindOfFormat, numberToText, type NumberKind } from './number-formats';

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly part: string;
}

const WORKBOOK = 'xl/workbook.xml';

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at += 1) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** Gathers a string from its runs, without its phonetic guide. */
class RichText {
  private text = '';
  private before = '';

  open(name: string): void {
    if (name === 'rPh') this.before = this.text;
  }

  close(name: string, text: string): void {
    if (name === 't') this.text += text;
    else if (name === 'rPh') this.text = this.before;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

/** An XLSX file, whose sheets are streamed as rows of text. A formula gives the value that was saved with it. */
export class Workbook {
  readonly sheets: Sheet[] = [];
  private readonly strings: string[] = [];
  private readonly kinds: NumberKind[] = [];
  private from1904 = false;

  private constructor(private readonly archive: Archive) {}

  static async open(source: ByteSource, { signal }: ReadOptions = {}): Promise<Workbook> {
    const workbook = new Workbook(await Archive.open(source, { signal }));
    try {
      await workbook.readParts({ signal });
      return workbook;
    } catch (error) {
      await workbook.close();
      throw error;
    }
  }

  async *rows({ part }: Sheet, options: ReadOptions = {}): AsyncIterable<SheetRow[]> {
    const rows: SheetRow[] = [];
    const inline = new RichText();
    let row = { number: 0, cells: [] as string[] };
    let cell = { type: '', style: 0, stored: '' };
    const visitor: XmlVisitor = {
      open: (name, { r, t = 'n', s }) => {
        if (name === 'c') {
          cell = { type: t, style: Number(s ?? 0), stored: '' };
          const column = r ? columnOf(r) : row.cells.length;
          while (row.cells.length < Math.min(column, LIMITS.columns)) row.cells.push('');
        } else if (name === 'row') row = { number: r ? Number(r) : row.number + 1, cells: [] };
        else inline.open(name);
      },
      close: (name, text) => {
        if (name === 'v') cell.stored = text;
        else if (name === 'c') {
          const value = cell.type === 'inlineStr' ? inline.take() : this.textOf(cell);
          if (value !== '') checkWidth(row.cells.length + 1);
          if (row.cells.length < LIMITS.columns) row.cells.push(value);
        } else if (name === 'row') rows.push(row);
        else inline.close(name, text);
      },
    };
    yield* visitXml(this.archive.text(part, options), visitor, () => [rows.splice(0)]);
  }

  close(): Promise<void> {
    return this.archive.close();
  }

  private textOf({ type, style, stored }: { type: string; style: number; stored: string }): string {
    if (stored === '') return '';
    if (type === 's') return this.strings[Number(stored)] ?? '';
    if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
    return type === 'n' ? numberToText(stored, this.kinds[style] ?? 'plain', this.from1904) : stored;
  }

  private async readParts(options: ReadOptions): Promise<void> {
    if (this.archive.sizeOf(WORKBOOK) === undefined) {
      throw new InputError('this is a ZIP archive, but not an XLSX workbook: unpack it, or save it as XLSX or CSV');
    }
    const read = async (part: string | undefined, visitor: XmlVisitor): Promise<void> => {
      if (part === undefined) return;
      if ((this.archive.sizeOf(part) ?? 0) > LIMITS.sharedStringBytes) {
        const limit = formatBytes(LIMITS.sharedStringBytes);
        throw new InputError(`the workbook's ${part} unpacks to more than the limit of ${limit}: save it as CSV`);
      }
      await readXml(this.archive.text(part, options), visitor);
    };
    const links: { id: string | undefined; kind: string; part: string }[] = [];
    await read('xl/_rels/workbook.xml.rels', {
      open: (_, { Id, Type = '', Target = '' }) =>
        links.push({ id: Id, kind: posix.basename(Type), part: posix.resolve('/xl', Target).slice(1) }),
    });
    await read(WORKBOOK, {
      open: (element, { name = '', state = 'visible', date1904, ...others }) => {
        if (date1904 !== undefined) this.from1904 = date1904 === '1' || date1904 === 'true';
        if (element !== 'sheet') return;
        const linkId = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
        const link = links.find(({ id }) => id === linkId);
        if (link?.kind === 'worksheet') this.sheets.push({ name, hidden: state !== 'visible', part: link.part });
      },
    });
    await read(links.find(({ kind }) => kind === 'styles')?.part, this.styleVisitor());
    const shared = new RichText();
    await read(links.find(({ kind }) => kind === 'sharedStrings')?.part, {
      open: (name) => shared.open(name),
      close: (name, text) => (name === 'si' ? this.strings.push(detached(shared.take())) : shared.close(name, text)),
    });
  }

  private styleVisitor(): XmlVisitor {
    const codes = new Map<string, string | undefined>();
    let inCellStyles = false;
    return {
      open: (name, { numFmtId = '0', formatCode }) => {
        if (name === 'numFmt') codes.set(numFmtId, formatCode);
        if (name === 'cellXfs') inCellStyles = true;
        if (name === 'xf' && inCellStyles) this.kinds.push(kindOfFormat(Number(numFmtId), codes.get(numFmtId)));
      },
      close: (name) => (inCellStyles &&= name !== 'cellXfs'),
    };
  }
}
