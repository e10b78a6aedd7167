import { HOUR_MS, MINUTE_MS } from '@/lib/time';
import type { GatewayAction } from '@/server/db/generated/client';
import type { Context } from '../context';
import { requireImsi } from '../network/subscriber';
import { actionStatusSchema, type ActionStatus } from '../schemas/diameter';

/** An action is opened as soon as its session's turn comes, which may be after an earlier one has timed out. */
const LONGEST_WAIT_MS = MINUTE_MS;

export interface Action extends Pick<GatewayAction, 'ue' | 'session' | 'gateway' | 'summary' | 'problem'> {
  readonly id: number;
  readonly at: number;
  readonly ueRef: string;
  readonly status: ActionStatus;
}

export async function listActions(
  context: Context,
  { ueRef, status, limit }: { ueRef?: string | undefined; status?: ActionStatus | undefined; limit: number },
): Promise<Action[]> {
  const ue = ueRef === undefined ? undefined : requireImsi(context, ueRef);
  const rows = await context.db.gatewayAction.findMany({ where: { ue, status }, orderBy: { id: 'desc' }, take: limit });
  return rows.map((row) => describeAction(context, row));
}

/** Of the last hour. */
export async function countActions({ db, runtime }: Context): Promise<Record<ActionStatus, number>> {
  const where = { at: { gte: new Date(runtime.now() - HOUR_MS) } };
  const groups = await db.gatewayAction.groupBy({ by: ['status'], where, _count: true });
  const count = (status: ActionStatus): number => groups.find((group) => group.status === status)?._count ?? 0;
  return { PENDING: count('PENDING'), CONFIRMED: count('CONFIRMED'), FAILED: count('FAILED') };
}

/** For each drop or throttle that a gateway had to carry out: the first action on its session that followed it. */
export async function actionsForDecisions(
  context: Context,
  ids: readonly number[],
): Promise<(Action & { readonly decision: number })[]> {
  const rows = await context.db.$queryRaw<(GatewayAction & { decision: bigint })[]>`
    SELECT decision.id AS decision, action.* FROM decision, LATERAL (
      SELECT * FROM gateway_action
      WHERE ue = decision.ue AND session = decision.detail->'subject'->>'session'
        AND at BETWEEN decision.at AND decision.at + ${LONGEST_WAIT_MS} * interval '1 millisecond'
      ORDER BY id LIMIT 1
    ) AS action
    WHERE decision.id = ANY(${ids}::bigint[]) AND decision.kind IN ('DROP', 'THROTTLE')`;
  return rows.map(({ decision, ...row }) => ({ ...describeAction(context, row), decision: Number(decision) }));
}

function describeAction({ pseudonyms }: Context, { id, at, status, ...row }: GatewayAction): Action {
  return {
    ...row,
    id: Number(id),
    at: at.getTime(),
    ueRef: pseudonyms.refOf(row.ue),
    status: actionStatusSchema.parse(status),
  };
}
