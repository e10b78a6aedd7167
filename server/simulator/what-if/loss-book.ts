import type { Losses, ModelledLosses } from '@/server/services/schemas/what-if';

const noLosses = (): Losses => ({ dropped: 0, throttled: 0, refused: 0 });

function entryIn(entries: Map<string, Losses>, key: string): Losses {
  const entry = entries.get(key) ?? noLosses();
  entries.set(key, entry);
  return entry;
}

/** Modelled losses, by cell and by service. */
export class LossBook {
  private readonly byCell = new Map<string, Losses>();
  private readonly byService = new Map<string, Losses>();

  count(cell: string, service: string, loss: keyof Losses): void {
    entryIn(this.byCell, cell)[loss] += 1;
    entryIn(this.byService, service)[loss] += 1;
  }

  ofCell(cell: string): Losses {
    return this.byCell.get(cell) ?? noLosses();
  }

  /** The worst hit first. */
  scaledBy(factor: number): Pick<ModelledLosses, 'services' | 'total'> {
    const total = noLosses();
    const services = [...this.byService].map(([service, counted]) => {
      const scaled = noLosses();
      for (const loss of ['dropped', 'throttled', 'refused'] as const) {
        scaled[loss] = Math.round(counted[loss] * factor);
        total[loss] += scaled[loss];
      }
      return { service, ...scaled };
    });
    services.sort((a, b) => b.dropped - a.dropped || b.throttled - a.throttled || b.refused - a.refused);
    return { services, total };
  }
}
