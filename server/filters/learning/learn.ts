import { parseInput } from '@/lib/input-error';
import { appliesTo, classify } from '../classify';
import { covers } from '../overlap';
import type { Packet } from '../packet';
import { arrange, isLearnt } from '../precedence';
import { type Components, componentsSchema, type Filter, type Templates } from '../schemas/filter';
import type { LearningSettings, LearningStep } from '../schemas/learning';
import { filtersOn, freeId, trimLearnt } from '../templates';
import { expire, touch, usedAtOf } from './expiry';
import { mergeOnce } from './merge';
import { chosenComponents, componentsOfReply, replyTo } from './mirror';

export interface Learning {
  /** The very same templates if nothing changed. */
  readonly templates: Templates;
  readonly step: LearningStep;
}

/** Learns the downlink filter for the replies to an uplink packet. The bearer's idle filters go first. */
export function learn(
  before: Templates,
  bearer: number,
  uplink: Packet,
  settings: LearningSettings,
  now: number,
): Learning {
  const templates = expire(before, bearer, settings, now);
  const reply = replyTo(uplink, settings);
  const match = classify(templates, reply, 'downlink');
  if (match && settles(match, bearer)) return covered(templates, match, now);
  return place(templates, bearer, componentsOfReply(reply), settings, now);
}

/** Learns from an uplink filter that a UE or another node reports. Local and remote mean the same in both directions. */
export function learnFromFilter(
  before: Templates,
  bearer: number,
  uplink: Components,
  settings: LearningSettings,
  now: number,
): Learning {
  return place(expire(before, bearer, settings, now), bearer, parseInput(componentsSchema, uplink), settings, now);
}

/** What another bearer merely learnt gives way: the flow is on this one now. */
function settles(filter: Filter, bearer: number): boolean {
  return filter.bearer === bearer || !isLearnt(filter);
}

function covered(templates: Templates, filter: Filter, now: number): Learning {
  return { templates: touch(templates, filter, now), step: { kind: 'covered', filter } };
}

function place(
  templates: Templates,
  bearer: number,
  seen: Components | undefined,
  settings: LearningSettings,
  now: number,
): Learning {
  const wanted = seen && chosenComponents(seen, settings);
  if (!wanted) return { templates, step: { kind: 'ignored' } };
  const cover = templates.find((filter) => appliesTo(filter, 'downlink') && covers(filter.components, wanted));
  if (cover && settles(cover, bearer)) return covered(templates, cover, now);

  const twin = cover && covers(wanted, cover.components) ? cover : undefined;
  const moved = twin && { movedFrom: twin.bearer };
  const others = trimLearnt(templates, bearer, settings.slots).filter((filter) => filter !== twin);
  const id = freeId(others, bearer);
  const added = arrange([
    { bearer, id, precedence: 0, direction: 'downlink', origin: 'learnt', components: wanted, usedAt: usedAtOf(now) },
    ...others,
  ]);
  const filter = added.find(({ components }) => components === wanted);
  if (!filter || added.length <= others.length)
    return { templates, step: { kind: 'full', wanted, reason: 'noPrecedence' } };
  if (filtersOn(added, bearer).length <= settings.slots)
    return { templates: added, step: { kind: 'added', filter, ...moved } };

  const merge = mergeOnce(added, bearer, settings);
  if (typeof merge === 'string') return { templates, step: { kind: 'full', wanted, reason: merge } };
  const [first, second, ...absorbed] = merge.members;
  const rest = merge.templates.filter(({ components }) => components !== wanted);
  return {
    // The newcomer's id was one too many. It takes one that the merge has freed.
    templates: merge.templates.map((each) =>
      each.components === wanted ? { ...each, id: freeId(rest, bearer) } : each,
    ),
    step: {
      kind: 'merged',
      wanted,
      filter: merge.filter,
      kept: merge.kept,
      parents: [first.components, second.components],
      absorbed: absorbed.map(({ components }) => components),
      ...moved,
    },
  };
}
