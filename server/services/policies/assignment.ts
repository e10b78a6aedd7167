import { requireCell, storeCells } from '../cells';
import type { Context } from '../context';
import type { Assignment } from '../schemas/policies';
import { requirePolicy } from './snapshot';

/** Puts cells under a policy: all of them, or none. */
export function assignPolicy({ runtime, actor }: Context, { name, cells }: Assignment): Promise<void> {
  return runtime.change((network, tx) => {
    requirePolicy(network, name);
    const configs = [...new Set(cells)].map((id) => ({ ...requireCell(network, id).config, policy: name }));
    return storeCells(network, tx, actor, configs, () => '');
  });
}
