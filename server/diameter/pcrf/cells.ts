import { cellSchema, type Network } from '@/server/engine';
import type { Runtime } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { storeCells } from '@/server/services/cells';

/** Where sessions go whose gateway gives no cell. */
const UNLOCATED = 'Unlocated';
/** Beyond this, a gateway that invents locations cannot fill the database with cells. */
const MOST_CELLS = 100_000;

/** Finds the cell for an ECGI: the one that has it, else the one that is named so, else a new one that observes. */
export class CellFinder {
  private known = new Map<string, string | Promise<string>>();

  constructor(private readonly runtime: Runtime) {}

  /** After any change of configuration. */
  forget(): void {
    this.known = new Map([...this.known].filter(([, cell]) => typeof cell !== 'string'));
  }

  find(identity = UNLOCATED): string | Promise<string> {
    const known = this.known.get(identity);
    if (known) return known;
    const finding = this.findOrAdd(identity);
    this.known.set(identity, finding);
    finding.then(
      (cell) => this.known.set(identity, cell),
      () => this.known.delete(identity),
    );
    return finding;
  }

  private async findOrAdd(identity: string): Promise<string> {
    const found = await this.runtime.read((network) => lookUp(network, identity));
    if (found !== undefined) return found;
    return this.runtime.change(async (network, tx) => {
      const id = network.cells.size < MOST_CELLS ? identity : UNLOCATED;
      const present = lookUp(network, id);
      if (present !== undefined) return () => present;
      const cell =
        cellSchema.safeParse({ id, mode: 'observe', ecgi: id }).data ?? cellSchema.parse({ id, mode: 'observe' });
      const finish = await storeCells(network, tx, HEADROOM_ITSELF, [cell], () => 'policy');
      return () => {
        finish();
        return id;
      };
    });
  }
}

function lookUp({ cells }: Network, identity: string): string | undefined {
  for (const { config } of cells.values()) if (config.ecgi === identity) return config.id;
  return cells.has(identity) ? identity : undefined;
}
