import { cellNamed, copyOf, observes, sessionOf, type World } from './world';

/** The same world, but for this one cell enforcing, with no brake. */
export function enforcingTwin(world: World, cell: string): World {
  const twin = { ...copyOf(world), controls: { observeAll: false, maxDropsPerMinute: null }, brakedAt: undefined };
  for (const each of twin.cells) each.mode = each.id !== cell && observes(world, each.id) ? 'observe' : 'enforce';
  return twin;
}

/** Once per bearer and episode, though a drop may follow a throttle. */
export function say(world: World, kind: 'WOULD_DROP' | 'WOULD_THROTTLE', name: string) {
  const bearer = world.bearers.find((each) => each.name === name);
  if (!bearer) return;
  const { id: cell, episode } = cellNamed(world, sessionOf(world, bearer).cell);
  const earlier = bearer.said?.cell === cell && bearer.said.episode === episode ? bearer.said.kind : undefined;
  if (earlier === kind || earlier === 'WOULD_DROP') return void world.paths.push('not said twice');
  if (earlier) world.paths.push('a would-be drop follows a would-be throttle');
  else if (bearer.said) world.paths.push('said again in a new episode');
  bearer.said = { kind, cell, episode };
  world.said.push(`${kind} ${name}`);
}
