export { apply, timeOf } from './apply';
export {
  activatePolicy,
  cellsUnder,
  createNetwork,
  putCell,
  removeCell,
  setControls,
  strandedBearers,
} from './configure';
export type * from './decisions/decision';
export { explainDecision, explainUnrelieved } from './decisions/explain';
export { isCritical, MISSION_CRITICAL_QCIS, serviceOf, WORST_CRITICAL_ARP_LEVEL } from './decisions/subject';
export { done, misaddressed } from './decisions/record';
export { newFlow } from './commands/flows';
export { handover } from './commands/handover';
export { tickIsDue } from './commands/tick';
export { BRAKE_HOLDS_MS, dropsInLastMinute, releaseBrake } from './rules/brake';
export { Heap } from './rules/heap';
export { passedOverIn } from './rules/passing-over';
export { whoGoesFirst } from './rules/order';
export { recastSessions, type Recast, type Terms } from './rules/recast';
export { whyNoRoomIn } from './rules/room-elsewhere';
export { planShedding } from './rules/shedding-plan';
export { SheddingQueue, throttleFor } from './rules/shedding-queue';
export { breachesHolding } from './rules/triggers';
export { slotsUsed } from './rules/ue-limits';
export * from './schemas/cell';
export * from './schemas/command';
export * from './schemas/controls';
export * from './schemas/metrics';
export * from './schemas/policy';
export * from './schemas/policy-words';
export * from './schemas/primitives';
export * from './schemas/result';
export { arpCode, arpOfCode } from './state/arps';
export * from './state/model';
export { Network } from './state/network';
export { networkName, Rulebook, type PolicyRef } from './state/rulebook';
export * from './state/views';
export * from './shipped/policies';
