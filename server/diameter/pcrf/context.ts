import type { Basics } from '@/server/services/context';
import type { PcrfSettings } from '@/server/services/schemas/signalling';
import type { DiameterNode } from '../base/node';
import type { CellFinder } from './cells';
import type { Registry } from './registry';

/** What the parts of the PCRF share. */
export interface PcrfContext extends Pick<Basics, 'db' | 'runtime' | 'logger' | 'pulses'> {
  readonly node: DiameterNode;
  readonly registry: Registry;
  readonly cells: CellFinder;
  settings: PcrfSettings;
  /** Has the gateway brought into line with the engine, soon. */
  readonly reconcile: (id: string) => void;
}
