import { InputError } from '@/lib/input-error';
import { listInWords, plural } from '@/lib/units';
import type { Transaction } from '@/server/db/client';
import { putCell, removeCell, strandedBearers, type Cell, type CellState, type Network } from '@/server/engine';
import { audit, type AuditedChange } from './audit';
import type { Context } from './context';
import { ConflictError, NotFoundError } from './errors';
import { CELL_FIELD_NAMES, changedFields } from './schemas/cell-list';
import type { Actor } from './schemas/roles';
import { describeStranded, keepsEveryQci } from './policies/stranding';

type Writer = Pick<Context, 'runtime' | 'actor'>;

interface Misfit {
  readonly index: number;
  readonly field: keyof Cell;
  readonly message: string;
}

export function listCellConfigs({ runtime }: Context): Promise<Cell[]> {
  return runtime.read((network) =>
    [...network.cells.values()].map((cell) => cell.config).sort((a, b) => (a.id < b.id ? -1 : 1)),
  );
}

/** Creates or updates each cell: all of them, or none. */
export function putCells({ runtime, actor }: Writer, cells: readonly Cell[]): Promise<void> {
  return runtime.change((network, tx) =>
    storeCells(network, tx, actor, cells, (index, field) => `[${index}].${field}`),
  );
}

/** For a form, where adding a name that exists, or editing one that has gone, is a slip. */
export function saveCell({ runtime, actor }: Writer, cell: Cell, intent: 'add' | 'edit'): Promise<void> {
  return runtime.change((network, tx) => {
    if (intent === 'edit') requireCell(network, cell.id);
    else if (network.cells.has(cell.id)) throw InputError.of([{ field: 'id', message: 'is taken by another cell' }]);
    return storeCells(network, tx, actor, [cell], (_, field) => field);
  });
}

/** The cell's history stays until it expires. */
export function deleteCell({ runtime, actor }: Writer, id: string, options: { endSessions: boolean }): Promise<void> {
  return runtime.change(async (network, tx) => {
    const cell = requireCell(network, id);
    if (cell.usage.sessions > 0 && !options.endSessions) {
      throw new ConflictError(`${id} still has live sessions (${cell.usage.sessions}). Removing it would end them.`);
    }
    await tx.cell.delete({ where: { id } });
    const summary = `Removed the cell, ending ${plural(cell.usage.sessions, 'session')}.`;
    await audit(tx, actor, { action: 'cell.remove', target: id, summary, before: cell.config });
    return () => removeCell(network, cell);
  });
}

export function requireCell(network: Network, id: string): CellState {
  const cell = network.cells.get(id);
  if (!cell) throw new NotFoundError(`There is no cell named "${id}".`);
  return cell;
}

/** A step of a runtime change. A cell that names no mode keeps the one that it has. */
export async function storeCells(
  network: Network,
  tx: Transaction,
  actor: Actor,
  given: readonly Cell[],
  placeOf: (index: number, field: keyof Cell) => string,
): Promise<() => void> {
  const cells = given.map((cell) => {
    const mode = cell.mode ?? network.cells.get(cell.id)?.config.mode;
    return mode ? { ...cell, mode } : cell;
  });
  const faults = misfits(network, cells).map(({ index, field, message }) => ({
    field: placeOf(index, field),
    message,
  }));
  if (faults.length > 0) throw InputError.of(faults);

  await tx.$executeRaw`
    INSERT INTO cell (id, policy_name, config)
    SELECT config->>'id', config->>'policy', config FROM jsonb_array_elements(${JSON.stringify(cells)}::jsonb) AS config
    ON CONFLICT (id) DO UPDATE SET policy_name = excluded.policy_name, config = excluded.config`;
  await audit(
    tx,
    actor,
    cells.flatMap((cell) => describeChange(network.cells.get(cell.id)?.config, cell)),
  );
  return () => {
    for (const cell of cells) putCell(network, cell);
  };
}

/** Nothing for a cell that is sent again as it is, which scripts do all day. */
function describeChange(before: Cell | undefined, after: Cell): AuditedChange[] {
  if (!before) return [{ action: 'cell.add', target: after.id, summary: 'Added the cell.', after }];
  const changed = changedFields(before, after).map((field) => CELL_FIELD_NAMES[field]);
  if (changed.length === 0) return [];
  return [{ action: 'cell.edit', target: after.id, summary: `Changed its ${listInWords(changed)}.`, before, after }];
}

/** What is wrong with these cells in this network, though each is sound by itself. */
export function misfits(network: Network, cells: readonly Cell[]): Misfit[] {
  const given = new Set(cells.map(({ id }) => id));
  const owners = new Map<string, string>();
  for (const { config } of network.cells.values())
    if (config.ecgi && !given.has(config.id)) owners.set(config.ecgi, config.id);

  return cells.flatMap((cell, index) => {
    const found: Misfit[] = [];
    const message = checkPolicyChoice(network, cell);
    if (message) found.push({ index, field: 'policy', message });
    const owner = cell.ecgi && owners.get(cell.ecgi);
    if (owner) found.push({ index, field: 'ecgi', message: `is also the ECGI of ${owner}` });
    else if (cell.ecgi) owners.set(cell.ecgi, cell.id);
    return found;
  });
}

function checkPolicyChoice(network: Network, { id, policy }: Cell): string | undefined {
  const rulebook = network.rulebooks.get(policy);
  if (!rulebook) return `there is no policy named "${policy}"`;
  const live = network.cells.get(id);
  if (!live || live.rulebook === rulebook || keepsEveryQci(live.rulebook, rulebook)) return undefined;
  const stranded = describeStranded(strandedBearers([live], rulebook), rulebook);
  return stranded && `moving ${id} to "${policy}" ${stranded}`;
}
