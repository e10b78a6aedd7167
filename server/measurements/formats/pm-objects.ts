/** What a distinguished name of a performance file says of its cell. */
export interface PmObject {
  readonly node: string;
  readonly cell: string;
}

const NODE = /(?:ManagedElement|MeContext)=([^,]+)|((?:MRBTS|LNBTS|NRBTS)-\d+)/i;
const CELL = /(?:^|[,/])\s*(EUtranCell|NRCell|UtranCell|LNCEL|Cell)(?:FDD|TDD|CU|DU)?[=-]([^,/]+)$/i;
const LABELLED_CELL = /\bCell Name=([^,]+)/i;

function nodeIn(name: string): string | undefined {
  // Where there is a context, its element is often just "1".
  const [, context] = /MeContext=([^,]+)/i.exec(name) ?? [];
  const [, element, station] = NODE.exec(name) ?? [];
  return context ?? element ?? station;
}

/** The CU's and the DU's half of an NR cell get one name. `owner` names the node that sent the counters. */
export function identify(owner: string, object: string): PmObject {
  const node = nodeIn(`${owner},${object}`) ?? owner;
  const [, kind = '', id] = CELL.exec(object.trim()) ?? [];
  // A node may have both an LTE cell 1 and an NR cell 1.
  if (id) return { node, cell: /^\d+$/.test(id) ? `${kind}-${id}` : id };
  return { node, cell: LABELLED_CELL.exec(object)?.[1] ?? object.replace(/^.*ManagedElement=[^,]*,?/i, '') };
}
