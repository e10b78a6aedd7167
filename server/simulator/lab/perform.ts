import {
  apply,
  createNetwork,
  DEFAULT_POLICY_NAME,
  tickIsDue,
  type Command,
  type Policy,
  type Result,
} from '@/server/engine';
import type { Frame, SideOutcome } from '@/server/services/schemas/lab';
import { Agenda, SECOND } from '../model/agenda';
import { Handsets } from '../model/handsets';
import { Random } from '../model/random';
import type { Site } from '../model/sites';
import { flowIdOf, imsiOf, planOf, type Subscriber } from '../model/subscribers';
import { drawFrame } from './frames';
import { Ledger, type Use } from './ledger';
import type { Script } from './story';

const REPORT_EVERY_SECONDS = 5;

export interface Watchers {
  readonly onFrame?: (second: number) => void;
  readonly onResult?: (command: Command, result: Result, second: number) => void;
}

/** Plays a script under one policy, on an engine of its own, a second at a time. */
export function perform(script: Script, policy: Policy, { onFrame, onResult }: Watchers = {}): SideOutcome {
  const network = createNetwork([[DEFAULT_POLICY_NAME, policy]], [script.cell]);
  const cell = network.cells.get(script.cell.id);
  if (!cell) throw new Error('The cell of the script was not created');
  const agenda = new Agenda(0);
  const handsets = new Handsets(script.seed, agenda);
  const ledger = new Ledger(network, cell, cast(script, policy, agenda, handsets));
  const frames: Frame[] = [];

  for (let second = 0; second <= script.seconds; second++) {
    const now = second * SECOND;
    // The agenda stops short of the time that it is given.
    agenda.runUntil(now + 1);
    if (second % REPORT_EVERY_SECONDS === 0) handsets.send({ op: 'report', cell: script.cell.id });
    else if (tickIsDue(network, now)) handsets.send({ op: 'tick' });
    for (const command of handsets.takeCommands()) {
      const result = apply(network, command, now);
      handsets.learn(command, result);
      ledger.enter(command, result);
      onResult?.(command, result, second);
    }
    if (second < script.seconds) ledger.passSecond();
    if (second % script.frameSeconds !== 0) continue;
    frames.push(drawFrame(script, ledger, second));
    onFrame?.(second);
  }
  return { frames, score: ledger.score() };
}

/** Gives each person a device, and puts each wish on the agenda. */
function cast({ seed, cell, people }: Script, policy: Policy, agenda: Agenda, handsets: Handsets): Use[][] {
  const random = new Random(seed);
  const site: Site = { cell, policy, random, neighbours: [], people: [], wantedPeople: 0, wantedRates: new Map() };
  let serial = 0;
  return people.map(({ featured, wishes }, index) => {
    const imsi = imsiOf(index + 1);
    const device = featured === 'responder' ? 'responder' : 'phone';
    const subscriber: Subscriber = {
      ...planOf(seed, imsi),
      imsi,
      visit: index,
      device,
      habits: random,
      site,
      activities: [],
    };
    // The public come with their sessions, as they would by handover.
    if (!featured) for (const apn of ['internet', 'ims'] as const) handsets.openSession(subscriber, apn);
    return wishes.map((wish) => {
      const use = { ...wish, id: flowIdOf(++serial), subscriber };
      subscriber.activities.push(use);
      agenda.after(wish.from * SECOND, () => handsets.openFlow(use));
      agenda.after(wish.to * SECOND, () => handsets.closeFlow(use));
      return use;
    });
  });
}
