import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';

/** TS 29.217 5.3: Reporting-Restriction, and bit 0 of Conditional-Restriction. */
const [UNRESTRICTED, UNCONDITIONAL] = [0, 2];
const WITHOUT_LOCATION = 1;
export const RUCI_ACTION = { disable: 0, enable: 1, release: 2 } as const;

/** What a PCRF wants to hear about one context. It is stored as it is. */
export interface Restriction {
  readonly disabled?: boolean | undefined;
  readonly withoutLocation?: boolean | undefined;
  /** Bit n of `levels` stands for level n. */
  readonly sets?: readonly { readonly id: number; readonly levels: number }[] | undefined;
}

/** From an NRA or a MUR. What it leaves out stays as it was. */
export function amendRestriction(before: Restriction, avps: Avps): Restriction {
  const action = avps.get(AVP.ruciAction);
  const disabled = action === undefined ? before.disabled : action === RUCI_ACTION.disable;
  const kind = avps.get(AVP.reportingRestriction);
  if (kind === UNRESTRICTED) return { disabled };

  const conditions = kind === UNCONDITIONAL ? 0 : avps.get(AVP.conditionalRestriction);
  const sets = avps.all(AVP.congestionLevelDefinition).map((set) => ({
    id: set.require(AVP.congestionLevelSetId),
    levels: set.require(AVP.congestionLevelRange),
  }));
  return {
    disabled,
    withoutLocation: conditions === undefined ? before.withoutLocation : (conditions & WITHOUT_LOCATION) !== 0,
    sets: sets.length > 0 ? sets : before.sets,
  };
}

export function setIdOf({ sets }: Restriction, level: number): number | undefined {
  return sets?.find(({ levels }) => (levels >>> level) & 1)?.id;
}

/** A level in none of the sets is not wanted. The end of congestion always is, or the PCRF would act for ever. */
export function wantsLevel(restriction: Restriction, level: number): boolean {
  return !restriction.disabled && (level === 0 || !restriction.sets || setIdOf(restriction, level) !== undefined);
}
