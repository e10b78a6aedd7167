import { isGbr, LTE_POLICY, MISSION_CRITICAL_QCIS, type Policy, type QciRow } from '@/server/engine';

// Costs are in the unit of a difference of priorities: the logarithm of their ratio.
/** A conversation, which runs in UM, suffers more without a guaranteed rate than buffered video does. */
const COST_OF_LOSING_GUARANTEE = { UM: 1, AM: 0.3 };
const COST_OF_POSING_AS_CRITICAL = 10;

function worstPriority({ qci }: Policy): number {
  return Math.max(...qci.map((row) => row.priority));
}

/** The QCI that a policy offers for a standard one: itself where it can, else the row that is most like it. */
export function fitQci(standardQci: number, policy: Policy): number {
  const wanted = LTE_POLICY.qci.find((row) => row.qci === standardQci);
  if (!wanted) return standardQci;
  const usable = policy.qci.filter((row) => isGbr(wanted) || !isGbr(row));
  if (usable.some((row) => row.qci === standardQci)) return standardQci;

  // Tables differ in scale (5G's is ten times LTE's), so each is measured against its own worst priority.
  const wantedPriority = (wanted.priority / worstPriority(LTE_POLICY)) * worstPriority(policy);
  const isCritical = (row: QciRow): boolean => MISSION_CRITICAL_QCIS.includes(row.qci);
  const costOf = (row: QciRow): number =>
    Math.abs(Math.log(row.priority / wantedPriority)) +
    (isGbr(row) === isGbr(wanted) ? 0 : COST_OF_LOSING_GUARANTEE[wanted.rlcMode]) +
    (isCritical(row) && !isCritical(wanted) ? COST_OF_POSING_AS_CRITICAL : 0);
  return usable.sort((a, b) => costOf(a) - costOf(b))[0]?.qci ?? standardQci;
}
