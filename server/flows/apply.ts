import { apply, done, handover, misaddressed, tickIsDue, timeOf, type Command } from '@/server/engine';
import { connect, hear } from './commands/connect';
import { mirrorRx, removeFilters, reportFilters, setLearning, writeFilters } from './commands/filters';
import { renewTokens, requestPolicy } from './commands/grant';
import { guardModify, guardRequest } from './commands/guards';
import { seePacket } from './commands/packet';
import { recastFor } from './rules/access';
import { expireDue, releaseFlow } from './rules/expiry';
import { follow } from './rules/following';
import { rotateKey } from './rules/tokens';
import type { AnyCommand } from './schemas/commands';
import type { PlaneResult } from './schemas/result';
import type { UserPlane } from './state/user-plane';

/** Applies any command, the engine's too. A network that has a user plane must take all its commands through here. */
export function applyCommand(plane: UserPlane, command: AnyCommand, atMs = timeOf(command)): PlaneResult {
  const { network } = plane;
  if (atMs !== undefined && atMs > network.now) network.now = atMs;
  const result = dispatch(plane, command);
  if (plane.lostFlows.length > 0) result.lostFlows = plane.lostFlows.splice(0);
  return result;
}

/** After a change of configuration, which can end sessions. */
export function followNetwork(plane: UserPlane): void {
  follow(plane, []);
}

export function needsTick(plane: UserPlane, atMs: number): boolean {
  return plane.nextTurnAt <= Math.max(atMs, plane.network.now) || tickIsDue(plane.network, atMs);
}

function dispatch(plane: UserPlane, command: AnyCommand): PlaneResult {
  switch (command.op) {
    case 'connect':
      return connect(plane, command);
    case 'hear':
      return hear(plane, command);
    case 'requestPolicy':
      return requestPolicy(plane, command);
    case 'renewTokens':
      return renewTokens(plane, command);
    case 'rotateKey':
      rotateKey(plane, command.revoke);
      return done();
    case 'writeFilters':
      return writeFilters(plane, command);
    case 'removeFilters':
      return removeFilters(plane, command);
    case 'learn':
      return setLearning(plane, command);
    case 'reportFilters':
      return reportFilters(plane, command);
    case 'mirrorRx':
      return mirrorRx(plane, command);
    case 'packet':
      return seePacket(plane, command);
    default: {
      const result = throughEngine(plane, command);
      follow(plane, result.decisions, command.op === 'handover' ? 'NO_PARAMETERS' : 'RELEASED');
      if (command.op === 'tick') expireDue(plane);
      return result;
    }
  }
}

function throughEngine(plane: UserPlane, command: Command): PlaneResult {
  const { network } = plane;
  const own = plane.sessions.size > 0 ? intervene(plane, command) : undefined;
  return own ?? apply(network, command, network.now);
}

/** Undefined where the engine can deal with it alone. */
function intervene(plane: UserPlane, command: Command): PlaneResult | undefined {
  const { network } = plane;
  switch (command.op) {
    case 'request':
    case 'modify': {
      const reason = command.op === 'request' ? guardRequest(plane, command) : guardModify(plane, command);
      return reason && misaddressed(reason);
    }
    case 'release': {
      const found = plane.findFlow(command.flow);
      if (found) releaseFlow(plane, found.session, found.flow, 'RELEASED');
      return found && done();
    }
    case 'handover': {
      const [ue, cell] = [network.ues.get(command.ue), network.cells.get(command.cell)];
      return handover(network, command, ue && cell && recastFor(plane, ue, cell));
    }
    default:
      return undefined;
  }
}
