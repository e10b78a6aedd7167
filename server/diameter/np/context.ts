import type { Origin } from '../values/ids';
import { keyOf, type Report, type Subscriber } from './reports';
import { setIdOf, wantsLevel, type Restriction } from './restriction';

/** Where a UE is, and how congested it is there. */
export interface Standing {
  readonly level: number;
  readonly ecgi?: string | undefined;
}

export const CLEAR: Standing = { level: 0 };

/** The PCRF that serves a context. */
export interface Server extends Origin {
  /** The Origin-Host of its answers, which need not be the address that it gave. */
  readonly answersAs: string;
}

/** It is stored as it is, and read back by later releases: add to it, never change it. */
export interface StoredContext extends Subscriber {
  pcrf?: Server | undefined;
  /** What was last answered. */
  told: Standing;
  restriction: Restriction;
  /** No PCRF knows it, or its PCRF has released it, so nobody waits to hear that its congestion has ended. */
  unwanted?: boolean | undefined;
}

/** What the RCAF knows of one IMSI and APN. */
export interface UeContext extends StoredContext {
  readonly key: string;
  /** Undefined once it has ended. */
  session: string | undefined;
  standing: Standing;
  /** The PCRF may not have `told`, or must hear it again. */
  inDoubt: boolean;
  /** One report at a time is under way, so that an older one cannot overtake a newer. */
  sending: boolean;
  attempts: number;
}

export function contextFrom({ imsi, apn, pcrf, told, restriction, unwanted }: StoredContext): UeContext {
  const fresh = { session: undefined, standing: told, inDoubt: false, sending: false, attempts: 0 };
  return { key: keyOf({ imsi, apn }), imsi, apn, pcrf, told, restriction, unwanted, ...fresh };
}

export function storedForm({ imsi, apn, pcrf, told, restriction, unwanted }: UeContext): StoredContext {
  return { imsi, apn, pcrf, told, restriction, unwanted };
}

export function reportOf({ imsi, apn, restriction }: UeContext, { level, ecgi }: Standing): Report {
  return { imsi, apn, level, setId: setIdOf(restriction, level), ecgi: restriction.withoutLocation ? undefined : ecgi };
}

/** TS 29.217 4.4: a change of level or of set, or a move while it is congested. */
export function hasNews(context: UeContext): boolean {
  if (!wantsLevel(context.restriction, context.standing.level)) return false;
  if (context.inDoubt) return true;
  const [now, before] = [reportOf(context, context.standing), reportOf(context, context.told)];
  const sameLevel = now.setId === before.setId && (now.setId !== undefined || now.level === before.level);
  return !sameLevel || (now.level > 0 && now.ecgi !== before.ecgi);
}

/** Its restrictions go with the PCRF that set them. */
export function forgetPcrf(context: UeContext): void {
  context.pcrf = undefined;
  context.restriction = {};
}
