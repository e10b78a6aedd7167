/** From least to most. Each may do all that the one before it may. */
export const ROLES = ['viewer', 'operator', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

export interface Actor {
  /** Of the account or token. Names can change, and need not be unique. */
  readonly id: string;
  readonly name: string;
  readonly role: Role;
}

export function hasRole(actor: Pick<Actor, 'role'>, needed: Role): boolean {
  return ROLES.indexOf(actor.role) >= ROLES.indexOf(needed);
}
