import { InputError, type FieldFault } from '@/lib/input-error';
import type { Transaction } from '@/server/db/client';
import { putCell, removeCell, strandedBearers, type Cell, type CellState, type Network } from '@/server/engine';
import type { Context } from './context';
import { ConflictError, NotFoundError } from './errors';
import { describeStranded } from './stranding';

type Writer = Pick<Context, 'runtime'>;

export function listCellConfigs({ runtime }: Context): Promise<Cell[]> {
  return runtime.read((network) =>
    [...network.cells.values()].map((cell) => cell.config).sort((a, b) => (a.id < b.id ? -1 : 1)),
  );
}

/** Creates or updates each cell: all of them, or none. */
export function putCells({ runtime }: Writer, cells: readonly Cell[]): Promise<void> {
  return runtime.change((network, tx) => storeCells(network, tx, cells, (index) => `[${index}].policy`));
}

/** For a form, where adding a name that exists, or editing one that has gone, is a slip. */
export function saveCell({ runtime }: Writer, cell: Cell, intent: 'add' | 'edit'): Promise<void> {
  return runtime.change((network, tx) => {
    if (intent === 'edit') requireCell(network, cell.id);
    else if (network.cells.has(cell.id)) throw InputError.of([{ field: 'id', message: 'is taken by another cell' }]);
    return storeCells(network, tx, [cell], () => 'policy');
  });
}

/** The cell's history stays until it expires. */
export function deleteCell({ runtime }: Writer, id: string, options: { endSessions: boolean }): Promise<void> {
  return runtime.change(async (network, tx) => {
    const cell = requireCell(network, id);
    if (cell.usage.sessions > 0 && !options.endSessions) {
      throw new ConflictError(`${id} still has live sessions (${cell.usage.sessions}). Removing it would end them.`);
    }
    await tx.cell.delete({ where: { id } });
    return () => removeCell(network, cell);
  });
}

export function requireCell(network: Network, id: string): CellState {
  const cell = network.cells.get(id);
  if (!cell) throw new NotFoundError(`There is no cell named "${id}".`);
  return cell;
}

async function storeCells(
  network: Network,
  tx: Transaction,
  cells: readonly Cell[],
  policyField: (index: number) => string,
): Promise<() => void> {
  const faults = cells.flatMap((cell, index): FieldFault[] => {
    const message = checkPolicyChoice(network, cell);
    return message ? [{ field: policyField(index), message }] : [];
  });
  if (faults.length > 0) throw InputError.of(faults);

  await tx.$executeRaw`
    INSERT INTO cell (id, policy_name, config)
    SELECT config->>'id', config->>'policy', config FROM jsonb_array_elements(${JSON.stringify(cells)}::jsonb) AS config
    ON CONFLICT (id) DO UPDATE SET policy_name = excluded.policy_name, config = excluded.config`;
  return () => {
    for (const cell of cells) putCell(network, cell);
  };
}

function checkPolicyChoice(network: Network, { id, policy }: Cell): string | undefined {
  const rulebook = network.rulebooks.get(policy);
  if (!rulebook) return `there is no policy named "${policy}"`;
  const live = network.cells.get(id);
  if (!live || live.rulebook === rulebook) return undefined;
  const stranded = describeStranded(strandedBearers([live], rulebook), rulebook);
  return stranded && `moving ${id} to "${policy}" ${stranded}`;
}
