import { sessionOf, type Network, type Rates, type Session, type Ue } from '@/server/engine';
import type { Filter, LearningSettings } from '@/server/filters';
import {
  carrierOf,
  dataSessionsOf,
  defaultBearerOf,
  explainFlow,
  explainVerdict,
  hasEnded,
  profileFor,
  reportOn,
  usedUnder,
  type Connection,
  type Ending,
  type FlowReport,
  type PolicyFlow,
  type SeenPacket,
  type UserPlane,
} from '@/server/flows';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import { summariseBearer, type BearerSummary } from '../network/bearer-summary';
import { examplesFor, type ExamplePacket } from './examples';
import { headingOf, type SessionHeading } from './search';

/** The console has only a ref, and other programs have the id. */
export type SessionKey = { readonly sessionRef: string } | { readonly session: string };

export interface FlowView extends FlowReport, Pick<PolicyFlow, 'serial' | 'grant' | 'descriptors' | 'since'> {
  /** Null once it has ended. */
  readonly bearerId: number | null;
  readonly ending: { readonly cause: Ending; readonly at: number } | null;
  /** Never the tokens themselves. */
  readonly tokens: {
    readonly state: 'VALID' | 'EXPIRED' | 'RETIRED_KEY';
    readonly keyId: number;
    readonly expiresAt: number;
    readonly downlinkShut: boolean;
  } | null;
  readonly explanation: string;
}

export interface PlaneView extends SessionHeading {
  readonly connection:
    | (Connection & {
        readonly profile: string;
        /** Under the umbrella, by all its data sessions. */
        readonly used: Rates;
        readonly dataSessions: (SessionHeading & { readonly gateway: string })[];
      })
    | null;
  readonly bearers: (BearerSummary & { readonly learning: LearningSettings | null })[];
  readonly filters: readonly Filter[];
  readonly flows: FlowView[];
  readonly ended: FlowView[];
  readonly recent: (SeenPacket & { readonly explanation: string })[];
  readonly examples: ExamplePacket[];
}

export function requireSession({ pseudonyms }: Context, network: Network, key: SessionKey): [Ue, Session] {
  if ('session' in key) {
    const ue = network.ueBySession.get(key.session);
    if (!ue) throw new NotFoundError('No live session has that id.');
    return [ue, sessionOf(ue, key.session)];
  }
  const [ueRef = '', serial] = key.sessionRef.split('.');
  const ue = network.ues.get(pseudonyms.imsiOf(ueRef) ?? '');
  const session = ue?.sessions.find((each) => defaultBearerOf(each).serial === Number(serial));
  if (!ue || !session) throw new NotFoundError('That session has ended.');
  return [ue, session];
}

/** Any live session has one, though it may be empty. */
export function getPlane(context: Context, key: SessionKey): Promise<PlaneView> {
  return context.runtime.read((network, plane) => {
    const [ue, session] = requireSession(context, network, key);
    const state = plane.of(session.id);
    const { connection } = state;
    const view = (flow: PolicyFlow): FlowView => viewFlow(plane, session, flow, context.runtime.now());
    return {
      ...headingOf(context, ue, session, state),
      connection: connection ? viewConnection(context, plane, ue, connection) : null,
      bearers: session.bearers.map((bearer) => ({
        ...summariseBearer(bearer, session, ue.cell.rulebook),
        learning: state.learning.find((each) => each.bearer === bearer.id)?.settings ?? null,
      })),
      filters: state.templates,
      flows: state.flows.map(view),
      ended: state.ended.map(view),
      recent: state.recent.map((seen) => ({ ...seen, explanation: explainVerdict(seen.verdict, seen.bearerId) })),
      examples: examplesFor(plane, session),
    };
  });
}

function viewConnection(context: Context, plane: UserPlane, ue: Ue, connection: Connection): PlaneView['connection'] {
  return {
    ...connection,
    profile: profileFor(plane.rules, ue.imsi, connection.profile).name,
    used: usedUnder(plane, ue, connection.dataNetwork),
    dataSessions: dataSessionsOf(plane, ue, connection.dataNetwork).map(({ session, connection: { gateway } }) => ({
      ...headingOf(context, ue, session, plane.of(session.id)),
      gateway,
    })),
  };
}

function viewFlow({ core }: UserPlane, session: Session, flow: PolicyFlow, now: number): FlowView {
  const { serial, grant, descriptors, since, tokens } = flow;
  const report = reportOn(flow);
  const facts = { ...report, serial, grant, descriptors, since, explanation: explainFlow(report) };
  if (hasEnded(flow))
    return { ...facts, bearerId: null, ending: { cause: flow.ending, at: flow.endedAt }, tokens: null };
  const isRetired = !core.keys.some(({ id }) => id === tokens?.keyId);
  return {
    ...facts,
    bearerId: carrierOf(session, [flow], flow.id)?.id ?? null,
    ending: null,
    tokens: tokens
      ? { ...tokens, state: isRetired ? 'RETIRED_KEY' : tokens.expiresAt <= now ? 'EXPIRED' : 'VALID' }
      : null,
  };
}
