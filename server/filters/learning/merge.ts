import { covers } from '../overlap';
import { narrowness } from '../pattern';
import { arrange, compete, isLearnt } from '../precedence';
import { type Components, type Filter, pickComponents, type Templates } from '../schemas/filter';
import { type FullReason, type LearningSettings, MERGE_KINDS, type MergeKind } from '../schemas/learning';
import { filtersOn } from '../templates';

interface Candidate {
  readonly kept: MergeKind;
  readonly components: Components;
  /** The learnt filters that it would stand for. */
  readonly members: readonly [Filter, Filter, ...Filter[]];
}

export interface Merge extends Candidate {
  readonly templates: Templates;
  readonly filter: Filter;
}

/** Frees a slot with the narrowest merge that leaves every matched packet on its bearer, or says why there is none. */
export function mergeOnce(templates: Templates, bearer: number, settings: LearningSettings): Merge | FullReason {
  const learnt = filtersOn(templates, bearer).filter(isLearnt);
  let reason: FullReason = 'nothingMerges';
  for (const kept of Object.keys(MERGE_KINDS) as MergeKind[]) {
    for (const candidate of candidatesOf(learnt, kept)) {
      const isAllowed = kept !== 'protocol' || settings.protocolOnly;
      const merge = tryMerge(templates, candidate);
      if (merge) return isAllowed ? merge : 'needsProtocolOnly';
      if (isAllowed) reason = 'wouldTakeFromAnotherBearer';
    }
  }
  return reason;
}

/** Narrowest first; of equals, the one that frees the most slots. */
function candidatesOf(learnt: readonly Filter[], kept: MergeKind): Candidate[] {
  const needed = kept === 'protocol' ? (['protocol'] as const) : MERGE_KINDS[kept];
  const candidates = new Map<string, Candidate>();
  for (const filter of learnt) {
    if (needed.some((name) => filter.components[name] === undefined)) continue;
    const components = pickComponents(filter.components, ['protocol', ...MERGE_KINDS[kept]]);
    const key = JSON.stringify(components);
    if (candidates.has(key)) continue;
    const [first, second, ...others] = learnt.filter((each) => covers(components, each.components));
    if (first && second) candidates.set(key, { kept, components, members: [first, second, ...others] });
  }
  return [...candidates.values()].sort(
    (a, b) => narrowness(b.components) - narrowness(a.components) || b.members.length - a.members.length,
  );
}

function tryMerge(before: Templates, candidate: Candidate): Merge | undefined {
  const { components, members } = candidate;
  const wider: Filter = {
    ...members[0],
    id: Math.min(...members.map(({ id }) => id)),
    components,
    usedAt: Math.max(...members.map(({ usedAt = 0 }) => usedAt)),
    merged: true,
  };
  const others = before.filter((filter) => !members.includes(filter));
  // Last among equally wide filters, so that it takes nothing from them.
  const templates = arrange([...others, wider]);
  const filter = templates.find((each) => each.components === components);
  if (!filter || templates.length <= others.length) return undefined;

  // The wider filter is tried later than its members were, and catches more. Either can move a packet to another bearer.
  const takes = templates.some((other) => other.precedence > filter.precedence && compete(filter, other));
  const loses = others.some((other) =>
    members.some((member) => member.precedence < other.precedence && compete(member, other)),
  );
  return takes || loses ? undefined : { ...candidate, templates, filter };
}
