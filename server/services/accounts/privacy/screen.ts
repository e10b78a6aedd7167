import type { Context } from '../../context';
import { seesImsis } from './imsi';
import { maskImsis } from './mask';

/** Every answer, event and error of both APIs passes through here. */
export async function screenFor<Answer>(context: Context, answer: Answer): Promise<Answer> {
  if (seesImsis(context.actor)) return answer;
  // Without the database it masks too much rather than too little.
  return maskImsis(answer, {
    names: () => context.runtime.read(({ cells, rulebooks }) => [...cells.keys(), ...rulebooks.keys()]).catch(() => []),
    imsisAmong: (numbers) => findImsis(context, numbers).catch(() => numbers),
  });
}

async function findImsis({ db, runtime }: Context, numbers: string[]): Promise<string[]> {
  const live = await runtime.read(({ ues }) => numbers.filter((number) => ues.has(number)));
  const past = await db.$queryRaw<{ number: string }[]>`
    SELECT number FROM unnest(${numbers}::text[]) AS number WHERE EXISTS (SELECT FROM decision WHERE ue = number)`;
  return [...live, ...past.map(({ number }) => number)];
}
