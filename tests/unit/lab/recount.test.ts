import { expect, test } from 'vitest';
import { apply, createNetwork, viewAllBearers, type CommandOf, type Policy } from '@/server/engine';
import { STORY_IDS, STORY_SEED } from '@/server/services/schemas/lab';
import { perform } from '@/server/simulator/lab/perform';
import { sidesOf, STORIES } from '@/server/simulator/lab/run';
import type { Script } from '@/server/simulator/lab/story';

/** Gives the same commands to a second engine, and counts from the bearers that it holds rather than from decisions. */
function recount(script: Script, policy: Policy) {
  const network = createNetwork([['default', policy]], [script.cell]);
  const asked = new Map<string, CommandOf<'request'>>();
  const firstAsked: string[] = [];
  const harms = {
    slowed: new Set<string>(),
    dropped: new Set<string>(),
    barred: new Set<string>(),
    refused: new Set<string>(),
  };
  const inOverload = new Set<string>();
  const visitOf = (session: string) => session.split('-')[1];
  let overloadSeconds = 0;
  let clock = 0;

  const passTo = (second: number) => {
    if (second === clock) return;
    const bearers = viewAllBearers(network);
    const isOver = (rate: 'dlKbps' | 'ulKbps') =>
      bearers.reduce((sum, each) => sum + each[rate], 0) > script.cell[rate];
    if (isOver('dlKbps') || isOver('ulKbps')) {
      overloadSeconds += second - clock;
      for (const { flows, session } of bearers) if (flows.length > 0) inOverload.add(visitOf(session));
    }
    clock = second;
  };
  const { score } = perform(script, policy, {
    onResult: (command, _result, second) => {
      passTo(second);
      const before = [...network.ueByFlow.keys()];
      const { reason } = apply(network, command, second * 1_000);
      if (command.op === 'release') return;
      for (const flow of before) if (!network.ueByFlow.has(flow)) harms.dropped.add(flow);
      if (command.op === 'report') {
        for (const { flows, throttledToKbps } of viewAllBearers(network))
          if (throttledToKbps) flows.forEach((flow) => harms.slowed.add(flow));
      }
      if (command.op !== 'request') return;
      if (!asked.has(command.flow)) firstAsked.push(`${second} ${command.service} ${command.dlKbps}`);
      asked.set(command.flow, command);
      if (reason) harms[reason === 'BARRED' ? 'barred' : 'refused'].add(command.flow);
    },
  });
  passTo(script.seconds);

  const uses = [...asked.values()];
  const lost = ({ flow }: { flow: string }) =>
    harms.dropped.has(flow) || harms.barred.has(flow) || harms.refused.has(flow);
  const critical = uses.filter(({ qci, arp }) => arp.level <= 3 || [65, 67, 69, 70].includes(qci));
  const voice = uses.filter(({ qci, session }) => qci === 1 && session.endsWith('ims'));
  const affected = uses.filter((use) => lost(use) || harms.slowed.has(use.flow));
  const costs = [...new Set(uses.map(({ service }) => service))].map((service) => {
    const own = uses.filter((use) => use.service === service);
    const counts = Object.entries(harms).map(([harm, flows]) => [
      harm,
      own.filter(({ flow }) => flows.has(flow)).length,
    ]);
    return { service, asked: own.length, ...Object.fromEntries(counts) };
  });
  const expected = {
    criticalCalls: critical.length,
    criticalServed: critical.length - critical.filter(lost).length,
    voiceCalls: voice.length,
    voiceLost: voice.filter(lost).length,
    subscribersAffected: new Set(affected.map(({ session }) => visitOf(session))).size,
    overloadSeconds,
    subscribersInOverload: inOverload.size,
    costs: expect.arrayContaining(costs),
  };
  return { score, expected, firstAsked };
}

test.for(STORY_IDS)('%s: both sides are asked for the whole script, and a recount gives their scores', (story) => {
  const script = STORIES[story].write(STORY_SEED);
  const wishes = script.people.flatMap(({ wishes }) =>
    wishes.map(({ from, service, dlKbps }) => `${from} ${service.label} ${dlKbps}`),
  );
  for (const { policy } of sidesOf(story)) {
    const { score, expected, firstAsked } = recount(script, policy);
    expect(firstAsked.sort()).toEqual(wishes.sort());
    expect(score).toMatchObject(expected);
  }
});
