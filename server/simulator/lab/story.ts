import type { Cell, Policy, Rates } from '@/server/engine';
import type { FeaturedRole, Narration, Pair, SideOutcome } from '@/server/services/schemas/lab';
import type { Random } from '../model/random';
import { DOWNLINK_MIX, RESPONDER_KIT, UPLINK_MIX, type Service } from '../model/services';

/** One use of a service, whether or not the network allows it. Times are whole seconds. */
export interface Wish extends Rates {
  readonly service: Service;
  readonly from: number;
  readonly to: number;
}

export interface Person {
  readonly featured?: FeaturedRole;
  readonly wishes: readonly Wish[];
}

/** All that anybody will want. It is written before a policy is chosen, so both sides get the same demand. */
export interface Script {
  readonly seed: number;
  readonly cell: Cell;
  readonly seconds: number;
  readonly frameSeconds: number;
  /** The crowd, then those who are featured. */
  readonly people: readonly Person[];
  /** The person whose bearers are drawn. */
  readonly closeUp?: number;
}

export interface Story {
  /** How its own two policies differ from the shipped one. */
  readonly changes: Pair<Partial<Policy>>;
  write(seed: number): Script;
  /** It must be true under any two policies, so it says only what it finds in the outcomes. */
  narrate(script: Script, sides: Pair<SideOutcome>): Narration;
}

export function serviceNamed(label: string): Service {
  const service = [...DOWNLINK_MIX, ...UPLINK_MIX, ...RESPONDER_KIT].find((each) => each.label === label);
  if (!service) throw new Error(`There is no service "${label}"`);
  return service;
}

export function wishFor(service: Service, from: number, to: number, random: Random): Wish {
  const scale = service.fixedRate ? 1 : random.between(0.7, 1.3);
  const [dlKbps, ulKbps] = [Math.ceil(service.dlKbps * scale), Math.ceil(service.ulKbps * scale)];
  return { service, from: Math.round(from), to: Math.round(to), dlKbps, ulKbps };
}
