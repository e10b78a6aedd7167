import { accessOf, type Cell } from '@/server/engine';
import type { FlowPolicy } from '../schemas/policy';

/** The gateway of the policy's first rule that fits the cell, if any does. */
export function gatewayByRule({ gateways }: FlowPolicy, cell: Cell): string | undefined {
  const fits = (wanted: string | undefined, actual: string | undefined): boolean => (wanted ?? actual) === actual;
  return gateways.find(
    (rule) => fits(rule.cell, cell.id) && fits(rule.area, cell.area) && fits(rule.access, accessOf(cell)),
  )?.gateway;
}
