import { InputError } from '@/lib/input-error';
import { findDecisions, type DecisionFilter, type DecisionPosition } from '@/server/db/queries/decisions';
import type { StoredDecision } from '@/server/db/write-batch';
import { explainDecision } from '@/server/engine';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { Page } from '../network/bearers';
import { requireImsi } from '../network/subscriber';
import type { DecisionFilterInput } from '../schemas/history';
import { windowOf } from './window';

export type ExplainedDecision = StoredDecision & {
  readonly explanation: string;
  readonly ueRef: string;
  /** The UE whose request took this bearer's place. */
  readonly displacedByRef: string | undefined;
};

export function toFilter(context: Context, { range, ueRef, ...rest }: DecisionFilterInput): DecisionFilter {
  return {
    ...rest,
    from: range && windowOf(context, range).from,
    ue: ueRef === undefined ? undefined : requireImsi(context, ueRef),
  };
}

export async function pageDecisions(
  context: Context,
  filter: DecisionFilter,
  page: { order: 'oldest' | 'newest'; cursor?: string; limit: number },
): Promise<Page<ExplainedDecision>> {
  const after = page.cursor === undefined ? undefined : readCursor(page.cursor);
  const found = await findDecisions(context.db, filter, { order: page.order, after, limit: page.limit + 1 });
  const items = found.slice(0, page.limit).map((decision) => explained(context, decision));
  const last = found.length > page.limit ? items.at(-1) : undefined;
  return { items, nextCursor: last ? `${last.at}.${last.id}` : null };
}

export async function getDecision(context: Context, id: number): Promise<ExplainedDecision> {
  const [decision] = await findDecisions(context.db, { id }, { order: 'newest', limit: 1 });
  if (!decision)
    throw new NotFoundError(`There is no decision ${id}. It may have expired with the rest of its history.`);
  return explained(context, decision);
}

function explained({ pseudonyms }: Context, decision: StoredDecision): ExplainedDecision {
  const { subject, facts } = decision;
  return {
    explanation: explainDecision(decision),
    ueRef: pseudonyms.refOf(subject.ue),
    displacedByRef: 'displacedBy' in facts ? pseudonyms.refOf(facts.displacedBy.ue) : undefined,
    ...decision,
  };
}

function readCursor(cursor: string): DecisionPosition {
  const [, at, id] = /^(\d{1,14})\.(\d{1,15})$/.exec(cursor) ?? [];
  if (!at || !id) throw InputError.of([{ field: 'cursor', message: 'is not one that this server gave out' }]);
  return { at: Number(at), id: Number(id) };
}
