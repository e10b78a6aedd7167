import { randomUUID } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { bearersOf, type Result } from '@/server/engine';
import { requireCell } from '../cells';
import { explain, type ExplainedResult } from '../commands';
import type { Context } from '../context';
import type { Demo, DemoSpeed } from './port';
import { NotFoundError } from '../errors';
import { requireImsi } from '../network/subscriber';
import type { FlowRequest } from '../schemas/demo';

/** What became of a flow that an operator asked for. */
export interface FlowOutcome extends Pick<ExplainedResult, 'outcome' | 'reason' | 'explanation'> {
  readonly ueRef: string;
  readonly dropped: number;
}

export function setPace(context: Context, pace: { paused?: boolean; speed?: DemoSpeed }): void {
  const demo = requireDemo(context);
  if (pace.paused !== undefined) demo.setPaused(pace.paused);
  if (pace.speed !== undefined) demo.setSpeed(pace.speed);
  context.pulses.touch();
}

export function skipToPeak(context: Context): void {
  requireDemo(context).skipToPeak();
}

export async function surgeCell(context: Context, cell: string): Promise<void> {
  const demo = requireDemo(context);
  await context.runtime.read((network) => requireCell(network, cell));
  await demo.surge(cell);
}

export async function startEmergencyCall(
  context: Context,
  from: { ueRef?: string; cell?: string },
): Promise<FlowOutcome> {
  const caller = from.ueRef === undefined ? undefined : requireImsi(context, from.ueRef);
  const { ue, result } = await requireDemo(context).startEmergencyCall({ ue: caller, cell: from.cell });
  return outcomeOf(context, ue, result);
}

export async function requestFlow(
  context: Context,
  { bearerSerial, ueRef, ...asked }: FlowRequest,
): Promise<FlowOutcome> {
  requireDemo(context);
  const ue = requireImsi(context, ueRef);
  const session = await context.runtime.read((network) => {
    const live = network.ues.get(ue);
    return live && bearersOf(live).find((bearer) => bearer.serial === bearerSerial)?.session;
  });
  if (session === undefined) throw new NotFoundError('That session has ended.');
  const [result] = await context.runtime.submit([{ op: 'request', flow: `manual-${randomUUID()}`, session, ...asked }]);
  if (!result) throw new Error('A command went unanswered');
  return outcomeOf(context, ue, result);
}

export async function endFlow(context: Context, flow: string): Promise<void> {
  requireDemo(context);
  const [result] = await context.runtime.submit([{ op: 'release', flow }]);
  if (result?.outcome !== 'ok') throw new NotFoundError('That flow has already ended.');
}

function outcomeOf({ pseudonyms }: Context, ue: string, result: Result): FlowOutcome {
  const { outcome, reason, explanation } = explain(result);
  return { outcome, reason, explanation, ueRef: pseudonyms.refOf(ue), dropped: result.dropped.length };
}

/** Invented traffic must never reach a real network's records. */
function requireDemo({ demo }: Context): Demo {
  if (!demo) throw new InputError('This server runs a real network. Start one with --demo to use the simulator.');
  return demo;
}
