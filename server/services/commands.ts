import { createHash } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { explainDecision, explainUnrelieved } from '@/server/engine';
import { explainPlaneResult, type AnyCommand, type PlaneResult } from '@/server/flows';
import type { Context } from './context';

export type ExplainedResult = PlaneResult & { readonly explanation?: string };

/** Per server, the calls under way with an idempotency key. A repeat waits for the one before it. */
const keyedCalls = new WeakMap<Context['runtime'], Map<string, Promise<unknown>>>();

export async function submitCommands(
  { runtime }: Context,
  commands: readonly AnyCommand[],
): Promise<ExplainedResult[]> {
  return (await runtime.submit(commands)).map(explain);
}

/** Applies the commands at most once per caller and key, across restarts too, and gives every repeat the first answer. */
export async function submitCommandsOnce(
  context: Context,
  commands: readonly AnyCommand[],
  callersKey: string,
): Promise<ExplainedResult[]> {
  const key = `${context.actor.id} ${callersKey}`;
  const calls = keyedCalls.get(context.runtime) ?? new Map<string, Promise<unknown>>();
  keyedCalls.set(context.runtime, calls);
  const attempt = (): Promise<ExplainedResult[]> => replayOrSubmit(context, commands, key);
  const call = calls.get(key)?.then(attempt, attempt) ?? attempt();
  calls.set(key, call);
  try {
    return await call;
  } finally {
    if (calls.get(key) === call) calls.delete(key);
  }
}

async function replayOrSubmit(
  { db, runtime }: Context,
  commands: readonly AnyCommand[],
  key: string,
): Promise<ExplainedResult[]> {
  const fingerprint = createHash('sha256').update(JSON.stringify(commands)).digest('base64url');
  const receipt = await db.receipt.findUnique({ where: { key } });
  if (receipt?.fingerprint === fingerprint) return JSON.parse(receipt.answer) as ExplainedResult[];
  if (receipt) throw InputError.of([{ field: 'Idempotency-Key', message: 'was already used for other commands' }]);

  let answer: ExplainedResult[] = [];
  await runtime.submit(commands, {
    receipt: (results) => {
      answer = results.map(explain);
      return { key, fingerprint, answer: JSON.stringify(answer) };
    },
  });
  return answer;
}

/** Says in words what became of the command itself. Each drop's own story is in its decision. */
export function explain(result: PlaneResult): ExplainedResult {
  const sentences = explainPlaneResult(result);
  if (result.flow) return { explanation: sentences.join(' '), ...result };
  const explanation = [explainInEngine(result) ?? [], sentences].flat().join(' ');
  return explanation ? { explanation, ...result } : result;
}

function explainInEngine(result: PlaneResult): string | undefined {
  const own = result.decisions.find((decision) => decision.kind !== 'DROP');
  if (own) return explainDecision(own);
  if (!result.unrelieved || !result.assessment) return undefined;
  return explainUnrelieved(result.unrelieved, result.assessment.remainingLevel);
}
