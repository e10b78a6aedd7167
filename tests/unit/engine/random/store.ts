import { Network, sessionOf, type Cell } from '@/server/engine';

/** Like Postgres's jsonb, it loses undefined fields and the order of the rest. */
const asStored = <Value>(value: Value): Value =>
  JSON.parse(JSON.stringify(value), (_, each: unknown) =>
    each && typeof each === 'object' && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).reverse())
      : each,
  ) as Value;

/** Stands in for the database: it learns only of the changes that the engine announces. */
export class Store {
  readonly announced = new Set<string>();
  private readonly congestion = new Map<object, Parameters<Network['addCell']>[2]>();

  constructor(private readonly network: Network) {
    network.onSessionChange = (id) => this.announced.add(id);
    network.onCongestionChange = (cell) => this.congestion.set(cell, cell.congestion);
  }

  /** The network after a restart, whose cells come back in another order. */
  load(configure = (cell: Cell) => cell): Network {
    const { rulebooks, cells, ueBySession, now, controls, brake, nextBearerSerial, silentAfterMs } = this.network;
    const loaded = new Network();
    for (const [name, rulebook] of rulebooks) loaded.rulebooks.set(name, rulebook);
    for (const cell of [...cells.values()].reverse()) {
      const congestion = this.congestion.get(cell);
      loaded.addCell(configure(cell.config), cell.rulebook, congestion && asStored(congestion));
    }
    for (const [id, ue] of ueBySession) {
      loaded.openSession(loaded.cells.get(ue.cell.config.id)!, asStored(sessionOf(ue, id)));
    }
    return Object.assign(loaded, asStored({ now, controls, brake, nextBearerSerial }), { silentAfterMs });
  }
}
