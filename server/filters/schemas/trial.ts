import type { ComponentName, Filter } from './filter';

/** One filter tried against one packet. */
export interface Trial {
  readonly filter: Filter;
  /** The first thing that did not fit. Absent for the filter that matched. */
  readonly failed?: ComponentName | 'direction';
}
